package dev.toolgate.policy;

import dev.toolgate.call.Tool;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Matches a call of {@code tool} and {@code type} for which all of {@code when} hold. */
public record Rule(String id, TextPattern tool, TextPattern type, List<Condition> when, Action action) {
    public Rule {
        when = List.copyOf(when);
    }

    public Truth covers(Tool candidate) {
        return tool.matchesAny(candidate.names()).and(type.matches(candidate.type()));
    }

    /** What this rule's guards found in the call; null if it has none, or they found nothing. */
    @Nullable
    String finding(JudgedCall call) {
        for (Condition condition : when) {
            try {
                String finding = condition instanceof Condition.OnParam on && !on.not()
                        ? ValueTest.firstFinding(on.test(), call.valuesAt(on.param()), call)
                        : null;
                if (finding != null) return finding;
            } catch (RuntimeException | StackOverflowError e) {
                return "Toolgate failed while checking the call.";
            }
        }
        return null;
    }

    /** Whether it parses shell commands, which can take longer than an I/O thread should be kept. */
    boolean parses() {
        return when.stream()
                .anyMatch(condition ->
                        condition instanceof Condition.OnParam on && on.test() instanceof ValueTest.DangerousCommand);
    }

    Truth conditionsHold(JudgedCall call) {
        Truth result = Truth.TRUE;
        for (int i = 0; i < when.size() && result != Truth.FALSE; i++)
            result = result.and(when.get(i).holds(call));
        return result;
    }
}
