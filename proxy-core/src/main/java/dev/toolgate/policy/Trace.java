package dev.toolgate.policy;

import dev.toolgate.call.Facts;
import dev.toolgate.call.Tool;
import java.util.ArrayList;
import java.util.List;

/** Why a call got its decision: each policy and rule in order, with the value of everything that it asks. */
public record Trace(Decision decision, List<PolicyStep> policies, Tool tool, Facts facts) {

    /** A policy that is off, or does not apply, has no rule steps. */
    public record PolicyStep(Policy policy, Truth applies, List<RuleStep> rules, boolean decided) {}

    /**
     * {@code conditions} is in the order of the rule's {@code when}, and {@code exceptions} in that of its {@code except}.
     *
     * @param earlierCalls beside each condition, the tool of the earlier call that it found; otherwise ""
     */
    public record RuleStep(
            Rule rule,
            Truth tool,
            List<Truth> conditions,
            List<Truth> exceptions,
            Truth matches,
            boolean decided,
            List<String> earlierCalls) {}

    static Trace of(List<Policy> ordered, Scope scope, JudgedCall call, Decision decision) {
        List<PolicyStep> steps = new ArrayList<>();
        for (Policy policy : ordered) {
            Truth applies = policy.mode() == Policy.Mode.OFF
                    ? Truth.FALSE
                    : policy.appliesTo().covers(scope);
            boolean decided = policy.equals(decision.policy());
            List<RuleStep> rules = new ArrayList<>();
            for (Rule rule : applies == Truth.FALSE ? List.<Rule>of() : policy.rules()) {
                Truth names = rule.limits().hasEnded(call.situation().now())
                        ? Truth.FALSE
                        : rule.covers(call.call().tool(), call.entry(), scope.agent());
                List<Truth> conditions = rule.when().stream()
                        .map(condition -> condition.holds(call))
                        .toList();
                List<Truth> exceptions = rule.except().stream()
                        .map(exception -> exception.describes(call, scope.agent()))
                        .toList();
                Truth matches = conditions.stream()
                        .reduce(names, Truth::and)
                        .and(Truth.any(exceptions, each -> each).not());
                rules.add(new RuleStep(
                        rule,
                        names,
                        conditions,
                        exceptions,
                        matches,
                        decided && rule.id().equals(decision.rule()),
                        rule.when().stream()
                                .map(condition -> condition instanceof Condition.After after
                                        ? call.situation().past().on(after.id()).tool()
                                        : "")
                                .toList()));
            }
            steps.add(new PolicyStep(policy, applies, rules, decided));
        }
        return new Trace(decision, steps, call.call().tool(), call.facts());
    }
}
