package dev.toolgate.app.workbench.playground;

import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Trace;
import dev.toolgate.policy.Truth;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a decision, for {@code playground/steps.html}.
 *
 * @param notes what a reader must know so as not to be misled by the steps
 */
record Why(List<Trace.PolicyStep> steps, List<String> notes) {
    /**
     * Marks this policy and rule as those that decided, and every condition on a count of calls as unknown.
     *
     * @param aboutCounts the note to add if there is such a condition
     */
    static Why of(Trace trace, @Nullable String policy, @Nullable String rule, List<String> notes, String aboutCounts) {
        List<Trace.PolicyStep> steps = trace.policies().stream()
                .map(step -> {
                    boolean decided = step.policy().name().equals(policy);
                    return new Trace.PolicyStep(
                            step.policy(),
                            step.applies(),
                            step.rules().stream()
                                    .map(each -> uncounted(
                                            each, decided && each.rule().id().equals(rule)))
                                    .toList(),
                            decided);
                })
                .toList();
        boolean counts = steps.stream()
                .flatMap(step -> step.rules().stream())
                .filter(step -> step.tool() != Truth.FALSE)
                .flatMap(step -> step.rule().when().stream())
                .anyMatch(Condition.CallsAbove.class::isInstance);
        return new Why(
                steps,
                counts ? Stream.concat(notes.stream(), Stream.of(aboutCounts)).toList() : notes);
    }

    private static Trace.RuleStep uncounted(Trace.RuleStep step, boolean decided) {
        List<Truth> conditions = IntStream.range(0, step.conditions().size())
                .mapToObj(i -> step.rule().when().get(i) instanceof Condition.CallsAbove
                        ? Truth.UNKNOWN
                        : step.conditions().get(i))
                .toList();
        return new Trace.RuleStep(
                step.rule(),
                step.tool(),
                conditions,
                step.exceptions(),
                conditions.stream()
                        .reduce(step.tool(), Truth::and)
                        .and(Truth.any(step.exceptions(), each -> each).not()),
                decided,
                step.earlierCalls());
    }
}
