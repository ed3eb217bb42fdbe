package dev.toolgate.app.workbench.replay;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.app.workbench.replay.ReplayReport.Sample;
import dev.toolgate.app.workbench.replay.ReplayReport.Shift;
import dev.toolgate.app.workbench.replay.ReplayReport.State;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One run: a worker feeds it calls, while requests read its report or cancel it. */
final class Replay {
    private static final int SAMPLES_OF_EACH = 20;

    private final UUID id = UUID.randomUUID();
    private final String tenant;
    private final Draft draft;
    private final EventQueries events;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Map<Shift, Long> counts = new EnumMap<>(Shift.class);
    private final List<Sample> samples = new ArrayList<>();
    private volatile State state = State.RUNNING;
    private volatile long total;
    private long examined;
    private long skipped;
    private long alreadySaved;

    Replay(String tenant, Draft draft, EventQueries events) {
        this.tenant = tenant;
        this.draft = draft;
        this.events = events;
    }

    UUID id() {
        return id;
    }

    String tenant() {
        return tenant;
    }

    void run(CallCursor calls, EventFilter filter, long limit, Evaluator saved) {
        if (state != State.RUNNING) return;
        total = calls.count(filter, limit);
        var drafted = new Rejudge(draft.evaluator());
        var current = new Rejudge(saved);
        calls.read(filter, limit, row -> {
            if (row.skipped()) skip();
            else examine(row, drafted, current);
            return state == State.RUNNING;
        });
        end(State.DONE);
    }

    /** The first ending stands. */
    synchronized void end(State ending) {
        if (state == State.RUNNING) state = ending;
        ended.countDown();
    }

    /** Waits at most so long for the end. */
    ReplayReport report(Duration patience) throws InterruptedException {
        return ended.await(patience.toMillis(), TimeUnit.MILLISECONDS) ? report(state) : report(State.RUNNING);
    }

    private synchronized ReplayReport report(State reached) {
        return new ReplayReport(
                id,
                reached,
                Math.max(total, examined + skipped),
                examined,
                skipped,
                count(Shift.NEWLY_BLOCKED),
                count(Shift.NEWLY_ALLOWED),
                count(Shift.NEWLY_ASKED),
                count(Shift.NEWLY_SHADOWED),
                count(Shift.UNJUDGED),
                alreadySaved,
                draft.asEnforcing(),
                samples.stream().sorted(Comparator.comparing(Sample::change)).toList());
    }

    private void examine(CallCursor.Row row, Rejudge drafted, Rejudge current) {
        Decision now = drafted.decide(row.target(), row.kept(), row.arguments(), row.folder())
                .orElse(null);
        Shift shift = now == null ? Shift.UNJUDGED : shift(row.verdict(), now);
        boolean saved = now != null
                && shift != null
                && current.decide(row.target(), row.kept(), row.arguments(), row.folder())
                                .map(Decision::verdict)
                                .orElse(null)
                        == now.verdict();
        // The record of a call that was asked about holds the operator's answer, so asking again is no change.
        boolean askedBefore = now != null
                && saved
                && shift == Shift.NEWLY_ASKED
                && Objects.equals(row.policy(), now.policyName())
                && Objects.equals(row.rule(), now.rule());
        note(row, askedBefore ? null : shift, now, saved);
    }

    private static @Nullable Shift shift(Verdict was, Decision now) {
        if (now.verdict() == was) return null;
        if (now.verdict() == Verdict.ASK) return Shift.NEWLY_ASKED;
        if (now.verdict() == Verdict.DENY) return Shift.NEWLY_BLOCKED;
        if (!was.letsThrough()) return Shift.NEWLY_ALLOWED;
        return now.verdict() == Verdict.SHADOW && now.would() == null ? Shift.NEWLY_SHADOWED : null;
    }

    private synchronized void skip() {
        skipped++;
    }

    private synchronized void note(CallCursor.Row row, @Nullable Shift shift, @Nullable Decision now, boolean saved) {
        examined++;
        if (shift == null) return;
        if (saved) alreadySaved++;
        if (counts.merge(shift, 1L, Long::sum) > SAMPLES_OF_EACH) return;
        events.find(tenant, UUID.fromString(row.id()))
                .ifPresent(call -> samples.add(new Sample(
                        call.id(),
                        call.time(),
                        shift,
                        call.tool().name(),
                        ShownArguments.of(call).preview(),
                        call.context().agent(),
                        call.outcome(),
                        now == null ? null : now.policyName(),
                        now == null ? null : now.rule())));
    }

    private long count(Shift shift) {
        return counts.getOrDefault(shift, 0L);
    }
}
