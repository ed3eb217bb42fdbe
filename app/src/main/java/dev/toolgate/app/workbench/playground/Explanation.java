package dev.toolgate.app.workbench.playground;

import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Trace;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A trace as the admin API shows it.
 *
 * @param would what enforcing a shadow policy, or ending observation, would have decided, where that differs
 */
record Explanation(
        Verdict decision,
        @Nullable String policy,
        @Nullable String rule,
        @Nullable String message,
        @Nullable Would would,
        ToolKind kind,
        Map<String, List<String>> facts,
        List<PolicyStep> trace) {
    record Would(
            Verdict decision,
            @Nullable String policy,
            @Nullable String rule) {}

    record PolicyStep(String policy, Policy.Mode mode, Truth applies, boolean decided, List<RuleStep> rules) {
        static PolicyStep of(Trace.PolicyStep step) {
            return new PolicyStep(
                    step.policy().name(),
                    step.policy().mode(),
                    step.applies(),
                    step.decided(),
                    step.rules().stream().map(RuleStep::of).toList());
        }
    }

    record RuleStep(
            String rule,
            Action action,
            Truth tool,
            List<Truth> conditions,
            List<Truth> exceptions,
            Truth matches,
            boolean decided,
            List<String> earlierCalls) {
        static RuleStep of(Trace.RuleStep step) {
            return new RuleStep(
                    step.rule().id(),
                    step.rule().action(),
                    step.tool(),
                    step.conditions(),
                    step.exceptions(),
                    step.matches(),
                    step.decided(),
                    step.earlierCalls());
        }
    }

    static Explanation of(Trace trace) {
        Decision decision = trace.decision();
        Decision would = decision.would();
        return new Explanation(
                decision.verdict(),
                decision.policyName(),
                decision.rule(),
                decision.message(),
                would == null ? null : new Would(would.verdict(), would.policyName(), would.rule()),
                trace.facts().kind(),
                Doings.of(trace.facts()).facts(),
                trace.policies().stream().map(PolicyStep::of).toList());
    }
}
