package dev.toolgate.reply;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.judge.Judge;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Policy;
import dev.toolgate.spi.Origin;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.WireCall;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls of one attempt at a reply: sends each to the judge once it is complete, and keeps the verdicts. */
final class ReplyVerdicts {
    private final Judge judge;
    private final Executor thread;
    private final Consumer<Runnable> onVerdict;
    private final List<WireCall> unheard = new ArrayList<>();
    private final List<WireCall> heard = new ArrayList<>();
    private final List<Decision> refusals = new ArrayList<>();
    private final List<WireCall> withOperator = new ArrayList<>(0);
    private @Nullable Decision fatal;
    private int seen;
    private int pending;
    private boolean allowedAny;

    /** A verdict that comes later is handed to {@code onVerdict}, on {@code thread}, as a step to run. */
    ReplyVerdicts(Judge judge, Executor thread, Consumer<Runnable> onVerdict) {
        this.judge = judge;
        this.thread = thread;
        this.onVerdict = onVerdict;
    }

    /**
     * Takes up the calls that are new or newly complete.
     *
     * @param heldBytes what waits for them; a call's framing may be many times its size, but not without limit
     */
    void hear(List<WireCall> calls, long heldBytes) {
        while (seen < calls.size()) unheard.add(calls.get(seen++));
        for (int i = 0; i < unheard.size(); i++) {
            WireCall call = unheard.get(i);
            if (call.isEcho() && isBusy()) return;
            if (call.isEcho() && isPending()) continue;
            boolean oversize =
                    call.size() > judge.maxCallBytes() || (call.isOpen() && heldBytes > 4L * judge.maxCallBytes());
            if (call.isOpen() && !oversize) continue;
            unheard.remove(i--);
            hear(call, oversize, heldBytes > 32 * 1024);
        }
    }

    private void hear(WireCall call, boolean oversize, boolean large) {
        List<ToolCall> readings = call.readings();
        WireCall original = call.isEcho() ? originalOf(call) : null;
        if (original != null || (readings.isEmpty() && !oversize)) {
            call.settle(original == null ? null : original.refusal());
            return;
        }
        heard.add(call);
        ToolCall likeliest = readings.isEmpty() ? new ToolCall(Tool.UNKNOWN, Arguments.NONE) : readings.get(0);
        Origin origin = call.kind() == WireCall.Kind.XML ? Origin.XML : Origin.CALL;
        CompletableFuture<Decision> verdict;
        if (call.kind() == WireCall.Kind.PROVIDER) verdict = judge.witness(likeliest);
        else if (!oversize)
            verdict = judge.decide(
                    origin,
                    readings,
                    large,
                    () -> null,
                    () -> thread.execute(() -> onVerdict.accept(() -> {
                        if (!call.isSettled()) withOperator.add(call);
                    })));
        else if (judge.couldStop()) verdict = judge.refuseOversize(origin, likeliest);
        else throw FrameReader.unreadable("a call is too large");
        if (verdict.isDone()) {
            settle(call, likeliest, verdict.join());
            return;
        }
        pending++;
        var unused = verdict.whenCompleteAsync(
                (decision, failed) -> onVerdict.accept(() -> {
                    pending--;
                    // The reply was read on meanwhile, and an approval is only for what the operator saw.
                    if (withOperator.remove(call) && !call.readings().equals(readings))
                        throw FrameReader.unreadable("a call changed while it waited for approval");
                    settle(call, likeliest, verdict.join());
                }),
                thread);
    }

    /** The earlier call that this one only repeats. Among equal ones, that with its id, or else a refused one. */
    private @Nullable WireCall originalOf(WireCall echo) {
        WireCall best = null;
        for (WireCall earlier : heard) {
            boolean sameId = !echo.id().isEmpty() && earlier.id().equals(echo.id());
            if (sameId && earlier.refusal() != null) return earlier;
            if (earlier.kind() != echo.kind() || !earlier.readings().containsAll(echo.readings())) continue;
            if (sameId) return earlier;
            if (best == null || earlier.refusal() != null) best = earlier;
        }
        return best;
    }

    private void settle(WireCall call, ToolCall reading, Decision decision) {
        if (decision.verdict().letsThrough()) {
            allowedAny |= call.kind() != WireCall.Kind.PROVIDER;
            call.settle(null);
            return;
        }
        String message = decision.refusalOf(reading.tool());
        call.settle(message);
        Decision refusal = decision.settled(decision.verdict(), message);
        refusals.add(refusal);
        if (fatal == null && refusal.onBlock() == Policy.OnBlock.ERROR) fatal = refusal;
    }

    /** Whether a verdict is being waited for. */
    boolean isPending() {
        return pending > 0;
    }

    /** Whether a verdict is being waited for that needs no operator, and so comes soon. */
    boolean isBusy() {
        return pending > withOperator.size();
    }

    /** The first refusal that must end the reply with an error. */
    @Nullable
    Decision fatal() {
        return fatal;
    }

    /** Whether every call so far was refused by a policy that asks the model again. */
    boolean wantsRetry() {
        return !allowedAny
                && !refusals.isEmpty()
                && refusals.stream().allMatch(refusal -> refusal.onBlock() == Policy.OnBlock.RETRY);
    }
}
