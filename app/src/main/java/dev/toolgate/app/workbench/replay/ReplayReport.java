package dev.toolgate.app.workbench.replay;

import dev.toolgate.spi.Outcome;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How far a replay has got, and what it has found.
 *
 * @param total how many calls match the filter, skipped ones included; 0 until they are counted
 * @param alreadySaved how many of the changes the saved policies make too, without the draft
 * @param againstSaved what the draft changes, with the saved policies as the measure and not the record
 */
record ReplayReport(
        UUID id,
        State state,
        long total,
        long examined,
        long skipped,
        long newlyBlocked,
        long newlyAllowed,
        long newlyAsked,
        long newlyShadowed,
        long unjudged,
        long alreadySaved,
        List<String> asEnforcing,
        List<Sample> samples,
        List<Group> againstSaved,
        ApprovalCost.Cost approvals) {
    enum State {
        RUNNING,
        DONE,
        CANCELLED,
        FAILED
    }

    enum Shift {
        NEWLY_BLOCKED,
        NEWLY_ALLOWED,
        NEWLY_ASKED,
        NEWLY_SHADOWED,
        UNJUDGED
    }

    /** {@code policy} and {@code rule} are those that decide under the draft. {@code arguments} is a preview. */
    record Sample(
            UUID id,
            Instant time,
            Shift change,
            String tool,
            String arguments,
            String agent,
            Outcome was,
            @Nullable String policy,
            @Nullable String rule) {}

    /** The calls that change in one way, by one rule. {@code newest} has at most three. */
    record Group(
            Shift change, @Nullable String policy, @Nullable String rule, long calls, List<Sample> newest) {}

    /** How many calls the draft changes in this way, against the saved policies. */
    public long changed(String shift) {
        return againstSaved.stream()
                .filter(group -> group.change().name().equals(shift))
                .mapToLong(Group::calls)
                .sum();
    }
}
