package dev.toolgate.policy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a conversation stands on each {@code after} condition, by the condition's id. It never changes. */
public final class Past {
    /** A conversation that has just begun. */
    public static final Past NONE = new Past(condition -> Standing.NOT_YET);

    public static final Past UNKNOWN = new Past(condition -> Standing.UNKNOWN);

    /** What is known of one condition.
     *
     * @param tool the earlier call that made it hold, or may have; "" if there is none, or it is not known */
    public record Standing(Truth holds, String tool) {
        public static final Standing NOT_YET = new Standing(Truth.FALSE, "");
        public static final Standing UNKNOWN = new Standing(Truth.UNKNOWN, "");
    }

    /** What one call does to one condition, once it is let through. */
    public record Mark(String condition, String tool, Truth sets, Truth clears) {
        /** For a call that may not run. */
        public Mark doubted() {
            return new Mark(condition, tool, sets.and(Truth.UNKNOWN), clears.and(Truth.UNKNOWN));
        }

        /** A call that both sets and clears leaves it unknown, since the order of its parts is not followed. */
        public Standing onto(Standing before) {
            if (clears == Truth.FALSE && (sets == Truth.TRUE || before.holds() == Truth.TRUE))
                return sets == Truth.TRUE ? new Standing(Truth.TRUE, tool) : before;
            if (sets == Truth.FALSE && (clears == Truth.TRUE || before.holds() == Truth.FALSE)) return Standing.NOT_YET;
            return new Standing(Truth.UNKNOWN, sets == Truth.FALSE ? before.tool() : tool);
        }
    }

    private final Function<String, Standing> start;
    private final Map<String, Standing> since;

    public Past(Function<String, Standing> start) {
        this(start, Map.of());
    }

    private Past(Function<String, Standing> start, Map<String, Standing> since) {
        this.start = start;
        this.since = since;
    }

    public Standing on(String condition) {
        Standing changed = since.get(condition);
        return changed != null ? changed : start.apply(condition);
    }

    public Past with(List<Mark> marks) {
        if (marks.isEmpty()) return this;
        Past next = new Past(start, new HashMap<>(since));
        for (Mark mark : marks) next.since.put(mark.condition(), mark.onto(next.on(mark.condition())));
        return next;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Past past && start.equals(past.start) && since.equals(past.since);
    }

    @Override
    public int hashCode() {
        return since.hashCode();
    }
}
