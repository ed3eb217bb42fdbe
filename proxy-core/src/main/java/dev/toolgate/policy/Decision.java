package dev.toolgate.policy;

import dev.toolgate.call.Tool;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The evaluator's answer.
 *
 * @param policy null where the defaults decided
 * @param rule null where a default decided
 * @param message the refusal, for a call that is denied or asked about
 * @param would what enforcing a shadow policy, or ending observation, would have decided, where that differs
 * @param fault whether the evaluator failed, so that {@code on_error} decided
 */
public record Decision(
        Verdict verdict,
        @Nullable Policy policy,
        @Nullable String rule,
        @Nullable String message,
        @Nullable Decision would,
        boolean fault) {

    static Decision of(Verdict verdict, @Nullable Policy policy, @Nullable String rule) {
        return new Decision(verdict, policy, rule, null, null, false);
    }

    /** A denial that no rule made, such as one by a limit. */
    public static Decision refusal(String message) {
        return new Decision(Verdict.DENY, null, null, message, null, false);
    }

    /** The same policy and rule, with another ending. */
    public Decision settled(Verdict other, @Nullable String words) {
        return new Decision(other, policy, rule, words, would, fault);
    }

    public @Nullable String policyName() {
        return policy == null ? null : policy.name();
    }

    public Policy.OnBlock onBlock() {
        return policy == null ? Policy.OnBlock.REWRITE : policy.onBlock();
    }

    public Policy.Definitions definitions() {
        return policy == null ? Policy.Definitions.STRIP : policy.definitions();
    }

    /** Notes what would have happened. A call that goes through becomes shadowed, in the name of that policy. */
    Decision butWould(Decision other) {
        return verdict.letsThrough()
                ? new Decision(Verdict.SHADOW, other.policy, other.rule, null, other, false)
                : new Decision(verdict, policy, rule, message, other, false);
    }

    /** Adds to the message what the deciding rule's guards found. */
    Decision explained(JudgedCall call) {
        if (message == null || policy == null) return this;
        String finding = policy.rules().stream()
                .filter(each -> each.id().equals(rule))
                .findFirst()
                .map(deciding -> deciding.finding(call))
                .orElse(null);
        return finding == null
                ? this
                : settled(verdict, message + (message.matches("(?s).*[.!?]\\s*") ? " " : ". ") + finding);
    }

    /** Fills in the policy's message. One pass, so that a tool's name is never read as a placeholder. */
    Decision worded(Tool tool) {
        if (verdict.letsThrough()) return this;
        String stock =
                "Tool '" + tool.name() + "' denied by " + (rule == null ? "default action" : "rule '" + rule + "'");
        if (policy == null || policy.message() == null) return settled(verdict, stock);
        Map<String, String> values = Map.of(
                "tool_name",
                tool.name(),
                "rule_id",
                rule == null ? "None" : rule,
                "policy",
                policy.name(),
                "default_message",
                stock);
        return settled(verdict, Template.fill(policy.message(), values));
    }
}
