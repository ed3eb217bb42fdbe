package dev.toolgate.judge;

import dev.toolgate.call.Carried;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Past;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.TurnNote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Decides, and records, the calls of one request. */
public final class Judge {
    private static final String SCRIPT_HINT =
            " (Part of the script is computed, so it cannot be checked. Call tools.name({...}) directly, with literal arguments.)";

    private record Ruling(Origin origin, ToolCall call, Decision decision, List<Past.Mark> marks) {
        boolean asks() {
            return decision.verdict() == Verdict.ASK;
        }
    }

    /** The first ruling is on the call itself, and the others on the calls inside it. */
    private record Hearing(List<Ruling> rulings, List<ApprovalStore.Asked> asked, List<Past.Mark> marks) {}

    /** One call to decide, with the calls that its readings carry. */
    private static final class Case {
        final Origin origin;
        final List<ToolCall> readings;
        final List<Carried> carried = new ArrayList<>(0);
        private final Supplier<@Nullable Decision> objection;

        Case(Origin origin, List<ToolCall> readings, boolean opens, Supplier<@Nullable Decision> objection) {
            this.origin = origin;
            this.readings = readings;
            this.objection = objection;
            for (ToolCall reading : readings) {
                List<Carried> inside = opens ? Carried.in(reading) : List.of();
                if (!carried.containsAll(inside)) carried.addAll(inside);
            }
        }

        List<Tool> tools() {
            return readings.size() == 1
                    ? List.of(readings.get(0).tool())
                    : readings.stream().map(ToolCall::tool).distinct().toList();
        }

        /** Asks for an objection, which then takes the place of the first ruling. */
        boolean passes(List<Ruling> rulings) {
            Decision refusal = objection.get();
            if (refusal != null)
                rulings.set(0, new Ruling(origin, rulings.get(0).call(), refusal, List.of()));
            return refusal == null;
        }
    }

    private final Judges enforcer;
    private final Context context;
    private final Scope scope;
    private final Evaluator evaluator;

    private final Minutes minutes;
    private final Stripper stripper;
    private final Holds holds;
    /** Null where no rule asks about it. */
    private final @Nullable KeptPast past;

    private final boolean named;
    private int askSeconds;

    /** The last call that went to a worker. The next waits for it, so that a reply's calls count in their order. */
    private CompletableFuture<?> turn;

    Judge(
            Judges enforcer,
            Context context,
            Scope scope,
            boolean named,
            Evaluator evaluator,
            Holds holds,
            @Nullable KeptPast past) {
        this.named = named;
        this.askSeconds = evaluator.defaults().askTimeoutSeconds();
        this.past = past;
        this.turn = past == null ? CompletableFuture.completedFuture(null) : past.loaded();
        this.holds = holds;
        this.enforcer = enforcer;
        this.context = context;
        this.scope = scope;
        this.evaluator = evaluator;
        this.minutes = new Minutes(enforcer.sink, enforcer.dashboard, context);
        this.stripper = new Stripper(enforcer.definitions, evaluator, scope, minutes);
    }

    public Stripper stripper() {
        return stripper;
    }

    /**
     * The strictest decision on any reading of a call, once it is on record. It may complete on any thread.
     *
     * @param large whether the call may be large enough to take a while
     * @param objection asked last, of a call that policy lets through: gives a refusal, or null
     * @param onHold run, on any thread, if the call starts to wait for an operator
     */
    @SuppressWarnings(
            "FutureReturnValueIgnored") // The outer stage ends with the judging, and the inner with the verdict.
    public CompletableFuture<Decision> decide(
            Origin origin,
            List<ToolCall> readings,
            boolean large,
            Supplier<@Nullable Decision> objection,
            Runnable onHold) {
        if (turn.isDone()
                && !large
                && (!evaluator.parses(readings.get(0).arguments()) || enforcer.isQuick(readings))
                && !Carried.isCarrier(readings.get(0)))
            return decideNow(new Case(origin, readings, !scope.surface().toServer(), objection), onHold);
        CompletableFuture<CompletableFuture<Decision>> judged = turn.handleAsync(
                (earlier, failed) -> readings.get(0).arguments().text().length() > enforcer.maxCallBytes && couldStop()
                        ? refuseOversize(origin, readings.get(0))
                        : decideNow(new Case(origin, readings, !scope.surface().toServer(), objection), onHold),
                enforcer.workers);
        turn = judged;
        return judged.thenCompose(Function.identity());
    }

    /** Shortens the wait for an operator. */
    public void askAtMost(int seconds) {
        askSeconds = Math.min(askSeconds, seconds);
    }

    /**
     * For a hook, whose call may have just been let through in a reply. That one is not judged twice, unless the hook
     * has another name for its tool: a rule that denies that name outright then still does.
     */
    public CompletableFuture<Decision> decideAgain(ToolCall call, boolean large, Runnable onHold) {
        String before = enforcer.passed.take(context, call, evaluator.kinds().entryOf(scope, call));
        if (before == null) return decide(Origin.CALL, List.of(call), large, () -> null, onHold);
        var passes = CompletableFuture.completedFuture(
                new Decision(Verdict.ALLOW, null, null, null, null, Decision.Cause.DEFAULTS));
        if (before.equals(call.tool().name())) return passes;
        return CompletableFuture.supplyAsync(
                        () -> evaluator.decide(scope, call, Situation.at(Instant.now(), context.folder())),
                        enforcer.workers)
                .thenCompose(
                        decision -> decision.deniesOutright() ? minutes.record(Origin.CALL, call, decision) : passes);
    }

    private CompletableFuture<Decision> decideNow(Case call, Runnable onHold) {
        Hearing first = hear(call, UnaryOperator.identity());
        if (!strictest(first.rulings()).asks()) return conclude(first.rulings());
        var hold = new ApprovalStore.Hold(UUID.randomUUID(), context, first.asked(), askSeconds);
        if (past != null) past.hold(hold.id(), first.marks());
        onHold.run();
        // Other calls may have been let through meanwhile, so the call is judged again.
        return holds.ask(hold)
                .thenComposeAsync(
                        ending -> {
                            if (past != null) past.release(hold.id());
                            return conclude(hear(call, asked -> Holds.settle(asked, hold, ending))
                                    .rulings());
                        },
                        enforcer.workers);
    }

    /**
     * Rules on a call and on each call that it carries: one denial blocks the whole. What is let through
     * is counted in the same step, so that a limit is exact.
     *
     * @param settle gives what an {@code ask} comes to
     */
    private Hearing hear(Case call, UnaryOperator<Decision> settle) {
        while (true) {
            CallCounter.Ledger ledger = enforcer.counter.ledger(context, System.currentTimeMillis());
            List<ApprovalStore.Asked> asked = new ArrayList<>(0);
            List<Ruling> read = new ArrayList<>(call.readings.size());
            Past before = past == null ? Past.NONE : past.now();
            for (ToolCall reading : call.readings) {
                Ruling ruling = rule(call.origin, reading, ledger, before, settle);
                read.add(ruling);
                if (ruling.asks()
                        && asked.stream().noneMatch(earlier -> earlier.call().equals(reading)))
                    asked.add(new ApprovalStore.Asked(reading, ruling.decision(), null));
            }
            call.tools().forEach(ledger::enter);
            List<Ruling> rulings = new ArrayList<>(List.of(strictest(read)));
            List<Past.Mark> marks = marksOf(read);
            for (Carried inside : call.carried) {
                Ruling ruling = rule(
                        inside.script() == null ? call.origin : Origin.SCRIPT,
                        inside.call(),
                        ledger,
                        before.with(marks),
                        settle);
                rulings.add(ruling);
                marks.addAll(ruling.marks());
                ledger.enter(inside.call().tool());
                if (ruling.asks())
                    asked.add(new ApprovalStore.Asked(inside.call(), ruling.decision(), inside.script()));
            }
            BooleanSupplier passes = () -> {
                boolean passed = call.passes(rulings);
                if (passed && past != null) past.add(marks);
                return passed;
            };
            if (!strictest(rulings).decision().verdict().letsThrough() || ledger.commit(passes))
                return new Hearing(rulings, asked, marks);
        }
    }

    /** What only some readings of a call would do is in doubt. */
    private static List<Past.Mark> marksOf(List<Ruling> readings) {
        List<Past.Mark> marks = new ArrayList<>(0);
        for (Ruling reading : readings) {
            for (Past.Mark mark : reading.marks())
                marks.add(readings.stream().allMatch(other -> other.marks().contains(mark)) ? mark : mark.doubted());
        }
        return marks;
    }

    private CompletableFuture<Decision> conclude(List<Ruling> rulings) {
        Ruling strictest = strictest(rulings);
        if (!strictest.decision().verdict().letsThrough())
            return minutes.record(strictest.origin(), strictest.call(), strictest.decision());
        CompletableFuture<Decision> recorded = CompletableFuture.completedFuture(strictest.decision());
        for (Ruling ruling : rulings) {
            if (context.surface() == Surface.LLM)
                enforcer.passed.add(
                        context, named, ruling.call(), evaluator.kinds().entryOf(scope, ruling.call()));
            recorded = recorded.thenCombine(
                    minutes.record(ruling.origin(), ruling.call(), ruling.decision()), (decision, own) -> decision);
        }
        return recorded;
    }

    private Ruling rule(
            Origin origin, ToolCall call, CallCounter.Ledger counts, Past before, UnaryOperator<Decision> settle) {
        Evaluator.Judged judged = evaluator.judge(
                scope,
                call,
                new Situation(
                        WorkingFolder.of(context.folder()),
                        Instant.now(),
                        window -> counts.within(call.tool(), window),
                        before));
        Decision decision = judged.decision();
        if (decision.verdict() == Verdict.ASK) decision = settle.apply(decision);
        boolean unread = origin == Origin.SCRIPT
                && decision.verdict() == Verdict.DENY
                && (!call.arguments().readable() || call.arguments().source() != null);
        return new Ruling(
                origin,
                call,
                unread ? decision.settled(Verdict.DENY, decision.message() + SCRIPT_HINT) : decision,
                judged.marks());
    }

    private static Ruling strictest(List<Ruling> rulings) {
        return rulings.size() == 1
                ? rulings.get(0)
                : Collections.max(
                        rulings,
                        Comparator.comparingInt(
                                ruling -> ruling.decision().verdict().severity()));
    }

    public CompletableFuture<Decision> refuseOversize(Origin origin, ToolCall call) {
        String message = "Tool '" + call.tool().name() + "' denied: its arguments are over the limit of "
                + enforcer.maxCallBytes + " bytes";
        return minutes.record(origin, call, Decision.refusal(Decision.Cause.SIZE_LIMIT, message));
    }

    /** Records a call that the provider has already run. Later calls come after it. */
    public CompletableFuture<Decision> witness(ToolCall call) {
        KeptPast kept = past;
        if (kept != null)
            turn = turn.handleAsync(
                    (earlier, failed) -> {
                        kept.add(evaluator
                                .judge(scope, call, Situation.at(Instant.now(), context.folder()))
                                .marks());
                        return call;
                    },
                    enforcer.workers);
        return minutes.record(
                Origin.PROVIDER, call, new Decision(Verdict.ALLOW, null, null, null, null, Decision.Cause.PROVIDER));
    }

    /** Whether anything could be blocked here. Where nothing could, a reply that cannot be read does no harm. */
    public boolean couldStop() {
        return evaluator.couldStop(scope);
    }

    /** What is masked in the results that this request's model or client gets. */
    public Set<SensitiveKind> masks() {
        return evaluator.masks(scope);
    }

    public void note(TurnNote note) {
        minutes.note(note);
    }

    public Executor workers() {
        return enforcer.workers;
    }

    public Holds holds() {
        return holds;
    }

    public boolean mayRetry() {
        return evaluator.hasRetry();
    }

    public int maxCallBytes() {
        return enforcer.maxCallBytes;
    }
}
