package dev.toolgate.app.transfer;

import dev.toolgate.app.agents.AgentService;
import dev.toolgate.app.agents.StoredAgent;
import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.app.document.ShieldAgentRule;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.tenants.StoredTenant;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Verdict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Adds ShieldAgent's rules to the MCP policy of their agent or tenant. A rule that is there already is not added again. */
@Service
class ShieldAgentPolicies {
    private static final String NAME = "shieldagent";
    private static final List<Action> ORDER =
            List.of(Action.DENY, Action.ASK, Action.SHADOW, Action.ALLOW, Action.NEXT);

    private final Tenants tenants;
    private final AgentService agents;
    private final PolicyService policies;

    ShieldAgentPolicies(Tenants tenants, AgentService agents, PolicyService policies) {
        this.tenants = tenants;
        this.agents = agents;
        this.policies = policies;
    }

    /** With {@code replace}, these become the only rules of the change's tenant. Other tenants keep theirs. */
    void add(Change change, List<ShieldAgentRule> rules, boolean replace) {
        Map<String, List<ShieldAgentRule>> byTenant = new LinkedHashMap<>();
        if (replace) byTenant.put(change.tenant(), new ArrayList<>());
        for (ShieldAgentRule rule : rules)
            byTenant.computeIfAbsent(tenantOf(change, rule), tenant -> new ArrayList<>())
                    .add(rule);
        byTenant.forEach((tenant, own) -> addTo(change, tenant, own, replace && tenant.equals(change.tenant())));
    }

    private void addTo(Change change, String tenant, List<ShieldAgentRule> rules, boolean replace) {
        Map<String, Policy> stored = new HashMap<>();
        if (!replace) policies.oldestFirst(tenant).forEach(policy -> stored.put(policy.name(), policy));
        Map<String, String> agentNames = new HashMap<>();
        Map<String, Policy> changed = new LinkedHashMap<>();
        for (ShieldAgentRule added : rules) {
            String agent = added.agent() == null
                    ? null
                    : agentNames.computeIfAbsent(
                            added.agent(), given -> agentName(change, tenant, given, added.line()));
            Policy empty = emptyPolicy(agent);
            Policy policy = changed.getOrDefault(empty.name(), stored.getOrDefault(empty.name(), empty));
            Rule rule = added.rule();
            policy = with(policy, rule);
            // An agent's rules win over the tenant's, so the marked call must not go on to meet those.
            if (agent != null && rule.action() == Action.SHADOW)
                policy = with(policy, new Rule("", rule.tool(), rule.type(), rule.when(), Action.ALLOW));
            changed.put(policy.name(), policy);
        }
        for (Policy policy : changed.values()) {
            if (policy.mode() != Policy.Mode.ENFORCE)
                change.warn("the policy '" + policy.name() + "' is not enforcing, so its rules block nothing");
        }
        if (tenants.defaultsOf(tenant).mcp() == Verdict.ALLOW)
            change.warn("ShieldAgent denies a call that no rule matches, but defaults.mcp is allow in the tenant '"
                    + tenant + "'");
        policies.importAll(
                change,
                tenant,
                changed.values().stream().map(PolicyFormat::checked).toList(),
                replace);
    }

    private String tenantOf(Change change, ShieldAgentRule rule) {
        String given = rule.tenant();
        if (given == null) return change.tenant();
        Optional<StoredTenant> tenant = tenants.withIdOrName(given);
        if (tenant.isPresent()) return tenant.get().name();
        if (!given.matches("<.*>"))
            throw new InvalidDocumentException(
                    rule.line(), "tenantId", "there is no tenant with the id or name '" + given + "'");
        change.warn(new Fault(
                        rule.line(),
                        "tenantId",
                        "'" + given + "' is a placeholder, so the tenant is '" + change.tenant() + "'")
                .toString());
        return change.tenant();
    }

    /** Rules may be written ahead of their agent, but an unknown id would never come to match. */
    private String agentName(Change change, String tenant, String given, int line) {
        Optional<StoredAgent> agent = agents.find(tenant, given);
        if (agent.isPresent()) return agent.get().name();
        String unknown = "the tenant '" + tenant + "' has no agent '" + given + "'";
        if (given.matches("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"))
            throw new InvalidDocumentException(
                    line, "agentId", unknown + ": write the agent's name or its id in Toolgate");
        change.warn(new Fault(line, "agentId", unknown + " yet; its rules hold for an agent of exactly that name")
                .toString());
        return given;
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
                List.of());
    }

    /** Inserts rather than sorts, so that an order which an operator gave the other rules stays. */
    private static Policy with(Policy policy, Rule added) {
        List<Rule> rules = new ArrayList<>(policy.rules());
        if (rules.stream()
                .anyMatch(rule -> added.equals(new Rule("", rule.tool(), rule.type(), rule.when(), rule.action()))))
            return policy;
        int at = 0;
        while (at < rules.size() && rank(rules.get(at)) <= rank(added)) at++;
        rules.add(at, added);
        return policy.withRules(rules);
    }

    private static int rank(Rule rule) {
        return 2 * ORDER.indexOf(rule.action()) + (rule.when().isEmpty() ? 1 : 0);
    }
}
