package dev.toolgate.policy;

import java.util.List;

/** Matches a call of {@code tool} and {@code type} for which all of {@code when} hold. */
public record Rule(String id, TextPattern tool, TextPattern type, List<Condition> when, Action action) {
    public Rule {
        when = List.copyOf(when);
    }

    public Truth covers(Tool candidate) {
        return tool.matchesAny(candidate.names()).and(type.matches(candidate.type()));
    }

    Truth conditionsHold(Evidence call) {
        Truth result = Truth.TRUE;
        for (int i = 0; i < when.size() && result != Truth.FALSE; i++)
            result = result.and(when.get(i).holds(call));
        return result;
    }
}
