package dev.toolgate.app.transfer;

import dev.toolgate.app.agents.AgentService;
import dev.toolgate.app.agents.StoredAgent;
import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.ShieldAgentRule;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.tenants.StoredTenant;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Stores ShieldAgent's rules, once it has found the tenants and agents that they name. */
@Service
class ShieldAgentPolicies {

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
        List<Policy> changed = ShieldAgentMerge.into(
                replace ? List.of() : policies.oldestFirst(tenant),
                rules,
                (agent, line) -> agentName(change, tenant, agent, line));
        for (Policy policy : changed) {
            if (policy.mode() != Policy.Mode.ENFORCE)
                change.warn("the policy '" + policy.name() + "' is not enforcing, so its rules block nothing");
        }
        if (tenants.defaultsOf(tenant).mcp() == Verdict.ALLOW)
            change.warn("ShieldAgent denies a call that no rule matches, but defaults.mcp is allow in the tenant '"
                    + tenant + "'");
        policies.importAll(change, tenant, changed, replace);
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
}
