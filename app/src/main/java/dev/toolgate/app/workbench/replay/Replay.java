package dev.toolgate.app.workbench.replay;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run: a worker feeds it calls, while requests read its report or cancel it. */
final class Replay {
    private static final int SAMPLES_OF_EACH = 20;
    private static final int SAMPLES_IN_GROUP = 3;
    private static final int MAX_GROUPS = 100;

    /** The rule is the one that now stops the calls, or else the one that did. */
    private record Cause(
            Shift shift, @Nullable String policy, @Nullable String rule) {}

    private final UUID id = UUID.randomUUID();
    private final String tenant;
    private final Draft draft;
    private final EventQueries events;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Map<Shift, Long> counts = new EnumMap<>(Shift.class);
    private final List<Sample> samples = new ArrayList<>();
    private final Map<Cause, ReplayReport.Group> groups = new HashMap<>();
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
                samples.stream().sorted(Comparator.comparing(Sample::change)).toList(),
                groups.values().stream()
                        .sorted(Comparator.comparing(ReplayReport.Group::change)
                                .thenComparingLong(group -> -group.calls()))
                        .toList());
    }

    private void examine(CallCursor.Row row, Rejudge drafted, Rejudge current) {
        Decision now = drafted.decide(row).orElse(null);
        Shift shift = now == null ? Shift.UNJUDGED : shift(row.verdict(), now);
        Decision before = now == null ? null : current.decide(row).orElse(null);
        boolean saved = now != null && before != null && before.verdict() == now.verdict();
        if (now != null) compare(row, before, now);
        // The record of a call that was asked about holds the operator's answer, so asking again is no change.
        boolean askedBefore = now != null
                && saved
                && shift == Shift.NEWLY_ASKED
                && Objects.equals(row.policy(), now.policyName())
                && Objects.equals(row.rule(), now.rule());
        note(row, askedBefore ? null : shift, now, saved);
    }

    /** Where the saved policies' verdict cannot be told, the record stands in for it. */
    private synchronized void compare(CallCursor.Row row, @Nullable Decision before, Decision now) {
        Shift shift = shift(before == null ? row.verdict() : before.verdict(), now);
        if (shift == null) return;
        Decision why = shift == Shift.NEWLY_ALLOWED && before != null ? before : now;
        Cause named = new Cause(shift, why.policyName(), why.rule());
        Cause cause = groups.size() < MAX_GROUPS || groups.containsKey(named)
                ? named
                : new Cause(shift, "Other policies", null);
        ReplayReport.Group group = groups.get(cause);
        List<Sample> newest = group == null ? List.of() : group.newest();
        if (newest.size() < SAMPLES_IN_GROUP)
            newest = Stream.concat(newest.stream(), sample(row, shift, now).stream())
                    .toList();
        groups.put(
                cause,
                new ReplayReport.Group(
                        shift, cause.policy(), cause.rule(), group == null ? 1 : group.calls() + 1, newest));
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
        if (counts.merge(shift, 1L, Long::sum) <= SAMPLES_OF_EACH)
            sample(row, shift, now).ifPresent(samples::add);
    }

    private Optional<Sample> sample(CallCursor.Row row, Shift shift, @Nullable Decision now) {
        return events.find(tenant, UUID.fromString(row.id()))
                .map(call -> new Sample(
                        call.id(),
                        call.time(),
                        shift,
                        call.tool().name(),
                        call.preview(),
                        call.context().agent(),
                        call.outcome(),
                        now == null ? null : now.policyName(),
                        now == null ? null : now.rule()));
    }

    private long count(Shift shift) {
        return counts.getOrDefault(shift, 0L);
    }
}
