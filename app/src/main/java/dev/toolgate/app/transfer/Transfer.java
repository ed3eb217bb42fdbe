package dev.toolgate.app.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.access.RoleCheck;
import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Document;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.mcp.McpServerService;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.upstreams.StoredUpstream;
import dev.toolgate.app.upstreams.UpstreamService;
import dev.toolgate.app.verifier.VerifierConfiguration;
import dev.toolgate.app.verifier.prompts.Publisher;
import dev.toolgate.policy.Defaults;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.snapshot.VerifierSettings;
import java.util.List;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Imports and exports a tenant's configuration, with the upstreams and MCP servers that all tenants share. */
@Service
public class Transfer {
    public record Report(List<Change.Item> changes, List<String> warnings) {}

    private final Changes changes;
    private final UpstreamService upstreams;
    private final McpServerService mcpServers;
    private final Tenants tenants;
    private final PolicyService policies;
    private final ShieldAgentPolicies shieldAgent;
    private final VerifierConfiguration verifier;
    private final Publisher prompts;
    private final RoleCheck roles;

    Transfer(
            Changes changes,
            UpstreamService upstreams,
            McpServerService mcpServers,
            Tenants tenants,
            PolicyService policies,
            ShieldAgentPolicies shieldAgent,
            VerifierConfiguration verifier,
            Publisher prompts,
            RoleCheck roles) {
        this.prompts = prompts;
        this.roles = roles;
        this.changes = changes;
        this.upstreams = upstreams;
        this.mcpServers = mcpServers;
        this.tenants = tenants;
        this.policies = policies;
        this.shieldAgent = shieldAgent;
        this.verifier = verifier;
    }

    /**
     * All or nothing. Throws {@link InvalidDocumentException}.
     *
     * @param replace whether to remove the tenant's other policies, and reset its defaults, tools and verifier where the document has none
     */
    public Report importDocument(String actor, String tenant, byte[] bytes, boolean replace, boolean dryRun) {
        return store(actor, tenant, Documents.read(bytes), replace, dryRun, false);
    }

    /** The way in for {@code --config} alone, whose author is trusted with this machine as no operator is. */
    Report importConfigFile(Documents.Reading reading) {
        return store("--config", Tenant.DEFAULT, reading, false, false, true);
    }

    private Report store(
            String actor,
            String tenant,
            Documents.Reading reading,
            boolean replace,
            boolean dryRun,
            boolean fromConfigFile) {
        Document document = reading.document();
        Function<Change, Document> work = change -> {
            reading.warnings().forEach(change::warn);
            document.upstreams().forEach(upstream -> upstreams.put(change, upstream));
            for (McpServerSettings server : document.mcpServers()) {
                if (server.stdio() && reading.mayHoldCommands() && !fromConfigFile)
                    change.warn(
                            "The server '" + server.name() + "' is skipped: a command is taken from --config alone.");
                else mcpServers.put(change, server, fromConfigFile);
            }
            if (replace || document.tools() != null)
                tenants.setTools(change, requireNonNullElse(document.tools(), List.of()));
            if (replace || document.defaults() != null)
                tenants.setDefaults(change, requireNonNullElse(document.defaults(), Defaults.STOCK));
            if (reading.additions().isEmpty()) policies.importAll(change, tenant, document.policies(), replace);
            else shieldAgent.add(change, reading.additions(), replace);
            if (replace || document.verifier() != null)
                verifier.store(change, requireNonNullElse(document.verifier(), VerifierSettings.STOCK));
            prompts.store(change, actor, document.prompts());
            if (!document.policies().isEmpty() || !reading.additions().isEmpty()) policies.addWarnings(change);
            roles.requireForImport(change);
            return document;
        };
        var applied = dryRun ? changes.dryRun(actor, tenant, work) : changes.apply(actor, tenant, work);
        return new Report(applied.items(), applied.warnings());
    }

    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    public String export(String tenant) {
        return Documents.toYaml(new Document(
                upstreams.list().stream().map(StoredUpstream::settings).toList(),
                tenants.defaultsOf(tenant),
                policies.oldestFirst(tenant),
                verifier.stored(tenant),
                mcpServers.list(),
                tenants.toolsOf(tenant),
                prompts.published(tenant)));
    }
}
