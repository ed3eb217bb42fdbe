package dev.toolgate.app.transfer;

import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.app.document.ShieldAgentRule;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.TextPattern;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Sorts ShieldAgent's rules into the MCP policy of their agent or tenant. A rule that is there already is not added again. */
final class ShieldAgentMerge {
    private static final String NAME = "shieldagent";
    private static final List<Action> ORDER =
            List.of(Action.DENY, Action.ASK, Action.SHADOW, Action.ALLOW, Action.NEXT);

    private ShieldAgentMerge() {}

    /**
     * The policies of one tenant that these rules change or make.
     *
     * @param agentName gives the name of an agent as it was written, and where
     */
    static List<Policy> into(
            List<Policy> existing, List<ShieldAgentRule> rules, BiFunction<String, Integer, String> agentName) {
        Map<String, Policy> stored = new HashMap<>();
        existing.forEach(policy -> stored.put(policy.name(), policy));
        Map<String, String> agentNames = new HashMap<>();
        Map<String, Policy> changed = new LinkedHashMap<>();
        for (ShieldAgentRule added : rules) {
            String agent = added.agent() == null
                    ? null
                    : agentNames.computeIfAbsent(added.agent(), given -> agentName.apply(given, added.line()));
            Policy empty = emptyPolicy(agent);
            Policy policy = changed.getOrDefault(empty.name(), stored.getOrDefault(empty.name(), empty));
            Rule rule = added.rule();
            policy = with(policy, rule);
            // An agent's rules win over the tenant's, so the marked call must not go on to meet those.
            if (agent != null && rule.action() == Action.SHADOW)
                policy = with(policy, new Rule("", rule.tool(), rule.type(), rule.when(), Action.ALLOW));
            changed.put(policy.name(), policy);
        }
        return changed.values().stream().map(PolicyFormat::checked).toList();
    }

    private static Policy emptyPolicy(@Nullable String agent) {
        return new Policy(
                agent == null ? NAME : NAME + "-" + agent,
                Policy.Mode.ENFORCE,
                0,
                new AppliesTo(
                        TextPattern.ANY,
                        agent == null ? TextPattern.ANY : ShieldAgentFormat.exactly(agent),
                        TextPattern.ANY,
                        Surface.MCP),
                List.of(),
                Action.NEXT,
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                null,
                List.of(),
                Set.of());
    }

    /** Inserts rather than sorts, so that an order which an operator gave the other rules stays. */
    private static Policy with(Policy policy, Rule added) {
        List<Rule> rules = new ArrayList<>(policy.rules());
        if (rules.stream().anyMatch(rule -> added.equals(rule.withId("")))) return policy;
        int at = 0;
        while (at < rules.size() && rank(rules.get(at)) <= rank(added)) at++;
        rules.add(at, added);
        return policy.withRules(rules);
    }

    private static int rank(Rule rule) {
        return 2 * ORDER.indexOf(rule.action()) + (rule.when().isEmpty() ? 1 : 0);
    }
}
