package dev.toolgate.policy.check;

import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import java.util.List;

/**
 * Something in a policy that probably does not do what its author meant.
 *
 * @param gist the phrases that any wording of this warning has
 */
public record Warning(String policy, String text, List<String> gist) {
    Warning(Policy policy, String text) {
        this(policy.name(), text, List.of(text));
    }

    /** Whether one of these, such as an importer's with its line number, says so already. */
    public boolean isAmong(List<String> said) {
        return said.stream().anyMatch(other -> gist.stream().allMatch(other::contains));
    }

    /** A name, short and on one line, for a message. */
    public static String quote(String text) {
        return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text).replaceAll("[\\p{Cc}\\p{Cs}]", "?")
                + "'";
    }

    static String about(Policy policy, Rule rule) {
        return "Rule " + quote(rule.id()) + " of policy " + quote(policy.name());
    }

    @Override
    public String toString() {
        return text;
    }

    /** Whether it is about this policy, or names it as the cause. */
    public boolean concerns(String name) {
        return policy.equals(name) || gist.contains(quote(name));
    }
}
