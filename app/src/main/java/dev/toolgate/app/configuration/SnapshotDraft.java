package dev.toolgate.app.configuration;

import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.check.SavedTests;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.snapshot.VerifierSetup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** Gathers the parts of a snapshot, in any order, and compiles them. */
public final class SnapshotDraft {
    private record TenantSettings(String name, boolean observe, Defaults defaults) {}

    private final List<Upstream> upstreams = new ArrayList<>();
    private final Map<UUID, TenantSettings> tenants = new HashMap<>();
    private final Map<UUID, List<Policy>> policies = new HashMap<>();

    private final Map<UUID, VerifierSetup> verifiers = new HashMap<>();
    private final Map<String, McpServer> mcpServers = new HashMap<>();
    private final List<Agent> agents = new ArrayList<>();
    private final List<Policy> ahead = new ArrayList<>();

    SnapshotDraft() {}

    /** These come before the policies of every tenant. */
    public void putAhead(List<Policy> first) {
        ahead.addAll(first);
    }

    public void addAgent(Agent agent) {
        agents.add(agent);
    }

    /** Oldest first. */
    public void addUpstream(Upstream upstream) {
        upstreams.add(upstream);
    }

    public void addMcpServer(McpServer server) {
        mcpServers.put(server.name(), server);
    }

    public void addTenant(UUID id, String name, boolean observe, Defaults defaults) {
        tenants.put(id, new TenantSettings(name, observe, defaults));
    }

    /** Oldest first. */
    public void addPolicy(UUID tenantId, Policy policy) {
        policies.computeIfAbsent(tenantId, id -> new ArrayList<>()).add(policy);
    }

    public void setVerifier(UUID tenantId, VerifierSetup verifier) {
        verifiers.put(tenantId, verifier);
    }

    /** Runs the saved tests against what is stored, so without flags or observation. Throws {@link FailedTestsException}. */
    void test(Change change) {
        Set<String> kinds = change.items().stream().map(Change.Item::kind).collect(Collectors.toSet());
        // Nothing else bears on a test, and so revoking a key is never held up by one.
        boolean own = kinds.contains("policy") || kinds.contains("defaults");
        var routes = new Upstreams(upstreams);
        tenants.forEach((id, tenant) -> {
            boolean changed = tenant.name().equals(change.tenant());
            if (!(changed && own) && !kinds.contains("upstream")) return;
            var failures =
                    SavedTests.failures(policies.getOrDefault(id, List.of()), tenant.defaults(), routes::namesOf);
            if (!failures.isEmpty())
                throw new FailedTestsException(failures, changed ? "" : ", in the tenant '" + tenant.name() + "'");
        });
    }

    Snapshot compile(long revision) {
        Map<String, Tenant> compiled = new HashMap<>();
        tenants.forEach((id, tenant) -> {
            var evaluator = new Evaluator(ahead, policies.getOrDefault(id, List.of()), tenant.defaults());
            compiled.put(
                    tenant.name(),
                    new Tenant(
                            tenant.name(), tenant.observe(), evaluator, verifiers.getOrDefault(id, VerifierSetup.OFF)));
        });
        return new Snapshot(revision, new Upstreams(upstreams), compiled, new Agents(agents), mcpServers);
    }
}
