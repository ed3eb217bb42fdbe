package dev.toolgate.app.configuration;

import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.OwnTool;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.ToolKinds;
import dev.toolgate.policy.check.SavedTests;
import dev.toolgate.provider.CloudCredentials;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.snapshot.VerifierSetup;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers the parts of a snapshot, in any order, and compiles them. */
public final class SnapshotDraft {
    record TenantSettings(String name, boolean observe, Defaults defaults, List<OwnTool> tools) {}

    /** An upstream with its secrets in the clear. */
    record Keyed(UpstreamSettings settings, @Nullable String key, Map<String, String> headers) {}

    final List<Keyed> keyed = new ArrayList<>();
    final Map<UUID, TenantSettings> tenants = new HashMap<>();
    final Map<UUID, List<Policy>> policies = new HashMap<>();
    final Map<String, McpServer> mcpServers = new HashMap<>();
    final List<Agent> agents = new ArrayList<>();
    final Set<String> readOnly = new HashSet<>();

    private final List<Upstream> upstreams = new ArrayList<>();
    private final Map<UUID, VerifierSetup> verifiers = new HashMap<>();
    private final List<Policy> ahead = new ArrayList<>();
    private final BiConsumer<Snapshot, SnapshotDraft> onCompiled;

    SnapshotDraft(BiConsumer<Snapshot, SnapshotDraft> onCompiled) {
        this.onCompiled = onCompiled;
    }

    /** These come before the policies of every tenant. */
    public void putAhead(List<Policy> first) {
        ahead.addAll(first);
    }

    public void addAgent(Agent agent) {
        agents.add(agent);
    }

    /** Oldest first. */
    public void addUpstream(
            UpstreamSettings settings, @Nullable String key, Map<String, String> headers, CloudCredentials clouds) {
        keyed.add(new Keyed(settings, key, headers));
        upstreams.add(settings.with(key, headers, clouds));
    }

    public void addMcpServer(McpServer server) {
        mcpServers.put(server.name(), server);
    }

    public void addTenant(UUID id, String name, boolean observe, Defaults defaults, List<OwnTool> tools) {
        tenants.put(id, new TenantSettings(name, observe, defaults, tools));
    }

    public void markReadOnly(String server, String tool) {
        readOnly.add(ToolKinds.mark(server, tool));
    }

    /** Oldest first. */
    public void addPolicy(UUID tenantId, Policy policy) {
        policies.computeIfAbsent(tenantId, id -> new ArrayList<>()).add(policy);
    }

    public void setVerifier(UUID tenantId, VerifierSetup verifier) {
        verifiers.put(tenantId, verifier);
    }

    /**
     * Runs the saved tests against what is stored, so without flags or observation. One that failed before the change, as
     * after an upgrade or once an exception has ended, holds nothing up. Throws {@link FailedTestsException}.
     */
    void test(Change change, Snapshot before) {
        Set<String> kinds = change.items().stream().map(Change.Item::kind).collect(Collectors.toSet());
        // Nothing else bears on a test, and so revoking a key is never held up by one.
        boolean own = kinds.contains("policy") || kinds.contains("defaults") || kinds.contains("tools");
        var routes = new Upstreams(upstreams);
        tenants.forEach((id, tenant) -> {
            boolean changed = tenant.name().equals(change.tenant());
            if (!(changed && own) && !kinds.contains("upstream")) return;
            Instant now = Instant.now();
            var failures = new ArrayList<>(SavedTests.failures(evaluator(List.of(), id, tenant), now, routes::namesOf));
            Tenant earlier = before.tenants().get(tenant.name());
            if (earlier != null && !failures.isEmpty()) {
                Evaluator was = earlier.evaluator();
                List<Policy> stored =
                        was.ordered().subList(ahead.size(), was.ordered().size());
                for (var old : SavedTests.failures(
                        new Evaluator(List.of(), stored, was.defaults(), was.kinds()),
                        now,
                        before.upstreams()::namesOf))
                    failures.removeIf(failure -> failure.test().equals(old.test())
                            && failure.got().verdict() == old.got().verdict());
            }
            if (!failures.isEmpty())
                throw new FailedTestsException(failures, changed ? "" : ", in the tenant '" + tenant.name() + "'");
        });
    }

    Snapshot compile(long revision) {
        Map<String, Tenant> compiled = new HashMap<>();
        tenants.forEach((id, tenant) -> {
            var evaluator = evaluator(ahead, id, tenant);
            compiled.put(
                    tenant.name(),
                    new Tenant(
                            tenant.name(), tenant.observe(), evaluator, verifiers.getOrDefault(id, VerifierSetup.OFF)));
        });
        var snapshot = new Snapshot(revision, new Upstreams(upstreams), compiled, new Agents(agents), mcpServers);
        onCompiled.accept(snapshot, this);
        return snapshot;
    }

    private Evaluator evaluator(List<Policy> first, UUID id, TenantSettings tenant) {
        return new Evaluator(
                first,
                policies.getOrDefault(id, List.of()),
                tenant.defaults(),
                new ToolKinds(tenant.tools(), Set.copyOf(readOnly)));
    }
}
