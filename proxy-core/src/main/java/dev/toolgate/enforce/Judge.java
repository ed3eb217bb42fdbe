package dev.toolgate.enforce;

import static java.util.Objects.requireNonNull;

import dev.toolgate.event.ApprovalStore;
import dev.toolgate.event.CallEvent;
import dev.toolgate.event.Context;
import dev.toolgate.event.Origin;
import dev.toolgate.failure.Reason;
import dev.toolgate.policy.Arguments;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Tool;
import dev.toolgate.policy.ToolCall;
import dev.toolgate.policy.Verdict;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.WireFormat;
import dev.toolgate.wire.script.CodeMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides, and records, the definitions and calls of one request. */
public final class Judge {
    private static final String SCRIPT_HINT =
            " (Part of the script is computed, so it cannot be checked. Call tools.name({...}) directly, with literal arguments.)";

    private record Ruling(Origin origin, ToolCall call, Decision decision) {
        boolean asks() {
            return decision.verdict() == Verdict.ASK;
        }
    }

    private final Enforcer enforcer;
    private final Context context;
    private final Scope scope;
    private final Evaluator evaluator;

    private final Holds holds;

    Judge(Enforcer enforcer, Context context, Scope scope, Evaluator evaluator, Holds holds) {
        this.holds = holds;
        this.enforcer = enforcer;
        this.context = context;
        this.scope = scope;
        this.evaluator = evaluator;
    }

    /**
     * Removes the definitions that no arguments could get through, and gives their names. Fails, once that is on record,
     * where a policy rejects such a request.
     */
    public CompletableFuture<List<String>> strip(WireFormat format, RequestBody request) {
        Map<Tool, Decision> denied = new LinkedHashMap<>();
        for (Tool tool : enforcer.definitions.of(format, request)) {
            Decision denial = evaluator.deniesAlways(scope, tool);
            if (denial == null || denial.definitions() == Policy.Definitions.KEEP) continue;
            if (denial.definitions() == Policy.Definitions.REJECT) {
                return record(Origin.DEFINITION, new ToolCall(tool, Arguments.NONE), denial)
                        .thenApply(recorded -> {
                            throw Reason.POLICY_DENIED.because(requireNonNull(denial.message()));
                        });
            }
            denied.put(tool, denial);
        }
        if (denied.isEmpty()) return CompletableFuture.completedFuture(List.of());
        format.strip(request, denied::containsKey);
        denied.forEach(this::stripped);
        return CompletableFuture.completedFuture(
                denied.keySet().stream().map(Tool::name).distinct().toList());
    }

    /** Whether a listed tool is left out, as a definition would be. A listing cannot be rejected, so that hides too. */
    public boolean hides(Tool tool) {
        Decision denial = evaluator.deniesAlways(scope, tool);
        if (denial == null || denial.definitions() == Policy.Definitions.KEEP) return false;
        stripped(tool, denial);
        return true;
    }

    /**
     * The strictest decision on any reading of a call, once it is on record. It may complete on any thread.
     *
     * @param large whether the call may be large enough to take a while
     * @param objection asked last, of a call that policy lets through: gives a refusal, or null
     * @param onHold run, on any thread, if the call starts to wait for an operator
     */
    public CompletableFuture<Decision> decide(
            Origin origin,
            List<ToolCall> readings,
            boolean large,
            Supplier<@Nullable String> objection,
            Runnable onHold) {
        if (!large && !evaluator.parses() && !CodeMode.isScript(readings.get(0)))
            return decideNow(origin, readings, objection, onHold);
        return CompletableFuture.completedFuture(readings)
                .thenComposeAsync(
                        all -> {
                            boolean oversize =
                                    all.get(0).arguments().text().length() > enforcer.maxCallBytes && couldStop();
                            return oversize
                                    ? refuseOversize(origin, all.get(0))
                                    : decideNow(origin, all, objection, onHold);
                        },
                        enforcer.workers);
    }

    /** A script is judged with each call inside it, and one denial blocks the whole. */
    private CompletableFuture<Decision> decideNow(
            Origin origin, List<ToolCall> readings, Supplier<@Nullable String> objection, Runnable onHold) {
        List<Ruling> read = new ArrayList<>(readings.size());
        for (ToolCall call : readings) read.add(rule(origin, call));
        List<Ruling> rulings = new ArrayList<>(1);
        rulings.add(strictest(read));
        List<ApprovalStore.Asked> asked = new ArrayList<>(0);
        for (Ruling reading : read) {
            if (reading.asks()
                    && asked.stream().noneMatch(earlier -> earlier.call().equals(reading.call())))
                asked.add(new ApprovalStore.Asked(reading.call(), reading.decision(), null));
            if (!CodeMode.isScript(reading.call())) continue;
            for (ToolCall call : CodeMode.callsIn(reading.call())) {
                Ruling inner = rule(Origin.SCRIPT, call);
                rulings.add(inner);
                if (inner.asks())
                    asked.add(new ApprovalStore.Asked(call, inner.decision(), CodeMode.source(reading.call())));
            }
        }
        if (!strictest(rulings).asks()) return conclude(origin, rulings, objection);
        var hold = new ApprovalStore.Hold(
                UUID.randomUUID(), context, asked, evaluator.defaults().askTimeoutSeconds());
        onHold.run();
        return holds.ask(hold).thenCompose(ending -> {
            rulings.replaceAll(ruling -> ruling.asks()
                    ? new Ruling(ruling.origin(), ruling.call(), Holds.settle(ruling.decision(), hold, ending))
                    : ruling);
            return conclude(origin, rulings, objection);
        });
    }

    private CompletableFuture<Decision> conclude(
            Origin origin, List<Ruling> rulings, Supplier<@Nullable String> objection) {
        Ruling strictest = strictest(rulings);
        if (!strictest.decision().verdict().letsThrough())
            return record(strictest.origin(), strictest.call(), strictest.decision());
        String refusal = objection.get();
        if (refusal != null) return record(origin, strictest.call(), Decision.refusal(refusal));
        CompletableFuture<Decision> recorded = CompletableFuture.completedFuture(strictest.decision());
        for (Ruling ruling : rulings) {
            enforcer.counter.count(context, ruling.call().tool(), System.currentTimeMillis());
            recorded = recorded.thenCombine(
                    record(ruling.origin(), ruling.call(), ruling.decision()), (decision, own) -> decision);
        }
        return recorded;
    }

    private Ruling rule(Origin origin, ToolCall call) {
        Decision decision = evaluator.decide(
                scope,
                call,
                window -> enforcer.counter.within(context, call.tool(), window, System.currentTimeMillis()));
        boolean unread = origin == Origin.SCRIPT
                && decision.verdict() == Verdict.DENY
                && (!call.arguments().readable() || call.arguments().source() != null);
        return new Ruling(
                origin, call, unread ? decision.settled(Verdict.DENY, decision.message() + SCRIPT_HINT) : decision);
    }

    private static Ruling strictest(List<Ruling> rulings) {
        return rulings.size() == 1
                ? rulings.get(0)
                : Collections.max(rulings, Comparator.comparingInt(ruling -> severity(ruling.decision())));
    }

    private static int severity(Decision decision) {
        return switch (decision.verdict()) {
            case ALLOW -> 0;
            case SHADOW -> 1;
            case ASK -> 2;
            case DENY -> 3;
        };
    }

    CompletableFuture<Decision> refuseOversize(Origin origin, ToolCall call) {
        String message = "Tool '" + call.tool().name() + "' denied: its arguments are over the limit of "
                + enforcer.maxCallBytes + " bytes";
        return record(origin, call, Decision.refusal(message));
    }

    /** Records a call that the provider has already run. */
    CompletableFuture<Decision> witness(ToolCall call) {
        return record(Origin.PROVIDER, call, new Decision(Verdict.ALLOW, null, null, null, null, false));
    }

    /** Whether anything could be blocked here. Where nothing could, a reply that cannot be read does no harm. */
    public boolean couldStop() {
        return evaluator.couldStop(scope);
    }

    public Holds holds() {
        return holds;
    }

    boolean mayRetry() {
        return evaluator.hasRetry();
    }

    int maxCallBytes() {
        return enforcer.maxCallBytes;
    }

    private void stripped(Tool tool, Decision denial) {
        DecisionLog.write(DecisionLog.Kind.STRIPPED, context, tool, denial);
        enforcer.sink.stripped(context, tool, denial.policyName());
    }

    private CompletableFuture<Decision> record(Origin origin, ToolCall call, Decision decision) {
        if (decision.fault()) DecisionLog.write(DecisionLog.Kind.ERROR, context, call.tool(), decision);
        else if (!decision.verdict().letsThrough())
            DecisionLog.write(DecisionLog.Kind.BLOCKED, context, call.tool(), decision);
        return enforcer.sink
                .record(new CallEvent(Instant.now(), context, origin, call, decision))
                .thenApply(recorded -> decision);
    }
}
