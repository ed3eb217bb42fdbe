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
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One run: a worker feeds it calls, while requests read its report or cancel it. */
final class Replay {
    private static final int SAMPLES_OF_EACH = 20;
    private static final int SAMPLES_IN_GROUP = 3;
    private static final int MAX_GROUPS = 100;

    /** The rule is the one that now stops the calls, or else the one that did. */
    private record Cause(
            Shift shift, @Nullable String policy, @Nullable String rule) {}

    private record Changed(Shift shift, @Nullable Decision now) {}

    /** Counts calls, and keeps the newest few by their ids, which sort by time. */
    private static final class Tally {
        final NavigableMap<String, Changed> newest = new TreeMap<>(Comparator.reverseOrder());
        long calls;

        void add(CallCursor.Row row, Changed change, int keep) {
            calls++;
            newest.put(row.id(), change);
            if (newest.size() > keep) newest.pollLastEntry();
        }
    }

    private final UUID id = UUID.randomUUID();
    private final String tenant;
    private final Draft draft;
    private final EventQueries events;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Map<Shift, Tally> againstRecord = new EnumMap<>(Shift.class);
    private final Map<Cause, Tally> againstSaved = new HashMap<>();
    private final ApprovalCost approvals = new ApprovalCost();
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
        Predicate<CallCursor.Row> reader = row -> {
            Decision now = drafted.decide(row).orElse(null);
            Decision before = current.decide(row).orElse(null);
            if (row.wanted()) note(row, before, now);
            return state == State.RUNNING;
        };
        if (saved.remembers() || draft.evaluator().remembers()) calls.readInOrder(filter, limit, reader);
        else calls.read(filter, limit, reader);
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
                againstRecord.values().stream()
                        .flatMap(tally -> samples(tally, reached).stream())
                        .toList(),
                againstSaved.entrySet().stream()
                        .map(each -> new ReplayReport.Group(
                                each.getKey().shift(),
                                each.getKey().policy(),
                                each.getKey().rule(),
                                each.getValue().calls,
                                samples(each.getValue(), reached)))
                        .sorted(Comparator.comparing(ReplayReport.Group::change)
                                .thenComparingLong(group -> -group.calls()))
                        .toList(),
                approvals.report());
    }

    /** Either decision is null where it hangs on what the record lacks. */
    private synchronized void note(CallCursor.Row row, @Nullable Decision before, @Nullable Decision now) {
        if (row.skipped()) {
            skipped++;
            return;
        }
        examined++;
        Shift shift = now == null ? Shift.UNJUDGED : shift(row.verdict(), now);
        boolean saved = now != null && before != null && before.verdict() == now.verdict();
        // The record of a call that was asked about holds the operator's answer, so asking again is no change.
        boolean askedBefore = now != null
                && saved
                && shift == Shift.NEWLY_ASKED
                && Objects.equals(row.policy(), now.policyName())
                && Objects.equals(row.rule(), now.rule());
        if (shift != null && !askedBefore) {
            if (saved) alreadySaved++;
            againstRecord
                    .computeIfAbsent(shift, absent -> new Tally())
                    .add(row, new Changed(shift, now), SAMPLES_OF_EACH);
        }
        // Where the saved policies' verdict cannot be told, the record stands in for it.
        Shift change = now == null ? null : shift(before == null ? row.verdict() : before.verdict(), now);
        approvals.note(row, change == Shift.NEWLY_ASKED);
        if (now == null || change == null) return;
        Decision why = change == Shift.NEWLY_ALLOWED && before != null ? before : now;
        Cause named = new Cause(change, why.policyName(), why.rule());
        Cause cause = againstSaved.size() < MAX_GROUPS || againstSaved.containsKey(named)
                ? named
                : new Cause(change, "Other policies", null);
        againstSaved.computeIfAbsent(cause, absent -> new Tally()).add(row, new Changed(change, now), SAMPLES_IN_GROUP);
    }

    private static @Nullable Shift shift(Verdict was, Decision now) {
        if (now.verdict() == was) return null;
        if (now.verdict() == Verdict.ASK) return Shift.NEWLY_ASKED;
        if (now.verdict() == Verdict.DENY) return Shift.NEWLY_BLOCKED;
        if (!was.letsThrough()) return Shift.NEWLY_ALLOWED;
        return now.verdict() == Verdict.SHADOW && now.would() == null ? Shift.NEWLY_SHADOWED : null;
    }

    /** They are looked up once the run has ended. */
    private List<Sample> samples(Tally tally, State reached) {
        List<Sample> samples = new ArrayList<>();
        if (reached == State.RUNNING) return samples;
        tally.newest.forEach((id, change) -> events.find(tenant, UUID.fromString(id))
                .ifPresent(call -> {
                    Decision now = change.now();
                    samples.add(new Sample(
                            call.id(),
                            call.time(),
                            change.shift(),
                            call.tool().name(),
                            call.preview(),
                            call.context().agent(),
                            call.outcome(),
                            now == null ? null : now.policyName(),
                            now == null ? null : now.rule()));
                }));
        return samples;
    }

    private long count(Shift shift) {
        Tally tally = againstRecord.get(shift);
        return tally == null ? 0 : tally.calls;
    }
}
