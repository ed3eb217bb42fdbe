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
 * @param cause what decided
 */
public record Decision(
        Verdict verdict,
        @Nullable Policy policy,
        @Nullable String rule,
        @Nullable String message,
        @Nullable Decision would,
        Cause cause) {
    /** The names are stored with each call. */
    public enum Cause {
        RULE,
        POLICY_DEFAULT,
        DEFAULTS,
        /** The evaluator failed, so {@code on_error} decided. */
        FAULT,
        SIZE_LIMIT,
        SCAN,
        RATE_LIMIT,
        /** It would have written a mask over a secret. */
        MASK,
        /** The provider had already run the call. */
        PROVIDER;

        /** Whether other policies could have decided otherwise. */
        public boolean isPolicy() {
            return compareTo(DEFAULTS) <= 0;
        }
    }

    static Decision of(Verdict verdict, @Nullable Policy policy, @Nullable String rule) {
        return new Decision(
                verdict,
                policy,
                rule,
                null,
                null,
                policy == null ? Cause.DEFAULTS : rule == null ? Cause.POLICY_DEFAULT : Cause.RULE);
    }

    /** A denial that no policy made. */
    public static Decision refusal(Cause cause, String message) {
        return new Decision(Verdict.DENY, null, null, message, null, cause);
    }

    /** Whether a rule denied the call for what it is, whatever came before it. */
    public boolean deniesOutright() {
        Rule deciding = verdict == Verdict.DENY ? decidingRule() : null;
        return deciding != null
                && deciding.allConditions()
                        .noneMatch(each -> each instanceof Condition.After || each instanceof Condition.CallsAbove);
    }

    /** What a client is told of a call of this tool that does not go through. */
    public String refusalOf(Tool tool) {
        return message == null || message.isBlank() ? "Tool '" + tool.name() + "' denied" : message;
    }

    public boolean fault() {
        return cause == Cause.FAULT;
    }

    /** The same policy and rule, with another ending. */
    public Decision settled(Verdict other, @Nullable String words) {
        return new Decision(other, policy, rule, words, would, cause);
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
                ? new Decision(Verdict.SHADOW, other.policy, other.rule, null, other, other.cause)
                : new Decision(verdict, policy, rule, message, other, cause);
    }

    /** Adds to the message what the deciding rule's guards found. */
    Decision explained(JudgedCall call) {
        Rule deciding = message == null ? null : decidingRule();
        String finding = deciding == null ? null : deciding.finding(call);
        return finding == null || message == null
                ? this
                : settled(verdict, message + (message.matches("(?s).*[.!?]\\s*") ? " " : ". ") + finding);
    }

    /** Fills in the rule's message, or else the policy's. One pass, so that a tool's name is never read as a placeholder. */
    Decision worded(Tool tool) {
        if (verdict.letsThrough()) return this;
        String stock =
                "Tool '" + tool.name() + "' denied by " + (rule == null ? "default action" : "rule '" + rule + "'");
        Rule deciding = decidingRule();
        String template = deciding != null && deciding.message() != null
                ? deciding.message()
                : policy == null ? null : policy.message();
        if (policy == null || template == null) return settled(verdict, stock);
        Map<String, String> values = Map.of(
                "tool_name",
                tool.name(),
                "rule_id",
                rule == null ? "None" : rule,
                "policy",
                policy.name(),
                "default_message",
                stock);
        return settled(verdict, Template.fill(template, values));
    }

    private @Nullable Rule decidingRule() {
        return policy == null
                ? null
                : policy.rules().stream()
                        .filter(each -> each.id().equals(rule))
                        .findFirst()
                        .orElse(null);
    }
}
