package dev.toolgate.policy;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import java.util.List;
import java.util.Set;

/**
 * Describes calls: of this {@code tool} and {@code type}, of one of these kinds, and for which all of {@code when} hold.
 *
 * @param kinds empty for any
 */
public record CallFilter(TextPattern tool, TextPattern type, Set<ToolKind> kinds, List<Condition> when) {
    public static final CallFilter ANY = new CallFilter(TextPattern.ANY, TextPattern.ANY, Set.of(), List.of());

    public CallFilter {
        kinds = Set.copyOf(kinds);
        when = List.copyOf(when);
    }

    public CallFilter withConditions(List<Condition> other) {
        return new CallFilter(tool, type, kinds, other);
    }

    /** All that it asks of the tool. */
    public Truth covers(Tool candidate, ToolEntry entry) {
        if (candidate.equals(Tool.UNKNOWN)) return Truth.UNKNOWN;
        Truth kind = kinds.isEmpty() || kinds.contains(entry.kind())
                ? Truth.TRUE
                : entry.resembles() != null && kinds.contains(entry.resembles()) ? Truth.UNKNOWN : Truth.FALSE;
        return kind == Truth.FALSE
                ? kind
                : kind.and(tool.matchesAny(candidate.names())).and(type.matches(candidate.type()));
    }

    Truth conditionsHold(JudgedCall call) {
        Truth result = Truth.TRUE;
        for (int i = 0; i < when.size() && result != Truth.FALSE; i++)
            result = result.and(when.get(i).holds(call));
        return result;
    }

    Truth matches(JudgedCall call) {
        Truth names = covers(call.call().tool(), call.entry());
        return names == Truth.FALSE ? names : names.and(conditionsHold(call));
    }
}
