package dev.toolgate.policy;

import dev.toolgate.call.Tool;
import java.util.ArrayList;
import java.util.List;

/** Why a call got its decision: each policy and rule in order, with the value of everything that it asks. */
public record Trace(Decision decision, List<PolicyStep> policies) {

    /** A policy that is off, or does not apply, has no rule steps. */
    public record PolicyStep(Policy policy, Truth applies, List<RuleStep> rules, boolean decided) {}

    /** {@code conditions} is in the order of the rule's {@code when}. */
    public record RuleStep(Rule rule, Truth tool, List<Truth> conditions, Truth matches, boolean decided) {}

    static Trace of(List<Policy> ordered, Scope scope, Tool tool, JudgedCall call, Decision decision) {
        List<PolicyStep> steps = new ArrayList<>();
        for (Policy policy : ordered) {
            Truth applies = policy.mode() == Policy.Mode.OFF
                    ? Truth.FALSE
                    : policy.appliesTo().covers(scope);
            boolean decided = policy.equals(decision.policy());
            List<RuleStep> rules = new ArrayList<>();
            for (Rule rule : applies == Truth.FALSE ? List.<Rule>of() : policy.rules()) {
                Truth names = tool.equals(Tool.UNKNOWN) ? Truth.UNKNOWN : rule.covers(tool);
                List<Truth> conditions = rule.when().stream()
                        .map(condition -> condition.holds(call))
                        .toList();
                Truth matches = conditions.stream().reduce(names, Truth::and);
                rules.add(new RuleStep(
                        rule, names, conditions, matches, decided && rule.id().equals(decision.rule())));
            }
            steps.add(new PolicyStep(policy, applies, rules, decided));
        }
        return new Trace(decision, steps);
    }
}
