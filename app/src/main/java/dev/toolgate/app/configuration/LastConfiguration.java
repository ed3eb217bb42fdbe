package dev.toolgate.app.configuration;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.document.DefaultsFormat;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.document.ToolsFormat;
import dev.toolgate.app.document.UpstreamFormat;
import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.secrets.SecretBox;
import dev.toolgate.json.Json;
import dev.toolgate.provider.CloudCredentials;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Snapshot;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps what a node enforces in its data folder, encrypted, for a start while its outside database is away. It is only a copy: one
 * that cannot be read is as good as none. Keys from the environment, stdio servers and the verifier are not in it.
 */
public final class LastConfiguration implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LastConfiguration.class);
    private static final String FILE = "last-configuration";

    private final BackgroundJob job =
            new BackgroundJob("last-configuration", "keep a copy of the configuration", this::save);
    private final DataFolder folder;
    private final SecretBox secrets;
    private final String purpose;
    private volatile @Nullable LiveSnapshot live;
    private @Nullable Snapshot saved;

    /** A copy opens only for the {@code database} that it was made from. */
    public LastConfiguration(DataFolder folder, SecretBox secrets, String database) {
        this.folder = folder;
        this.secrets = secrets;
        this.purpose = "configuration 1 of " + database;
    }

    public void follow(LiveSnapshot source) {
        live = source;
        job.wake();
        job.start(Duration.ofMillis(200));
    }

    @SuppressWarnings("ReferenceEquality")
    private void save() {
        LiveSnapshot source = requireNonNull(live);
        Snapshot now = source.get();
        if (now == saved) return;
        folder.keep(
                FILE,
                Base64.getEncoder()
                        .encodeToString(secrets.seal(
                                write(source.sourceOf(now))
                                        .put("revision", now.revision())
                                        .toString(),
                                purpose)));
        saved = now;
    }

    public boolean exists() {
        return Files.exists(folder.resolve(FILE));
    }

    public @Nullable Snapshot read(Options options) {
        try {
            String text = secrets.open(
                    Base64.getDecoder()
                            .decode(Files.readString(folder.resolve(FILE)).strip()),
                    purpose);
            return text == null ? null : read(requireNonNull(Json.tryRead(text)), options);
        } catch (IOException | RuntimeException e) {
            LOG.warn(
                    "The copy of the last configuration cannot be read: {}",
                    e.getClass().getSimpleName());
            return null;
        }
    }

    private static ObjectNode write(SnapshotDraft draft) {
        ObjectNode json = Json.object();
        draft.tenants.forEach((id, tenant) -> {
            ObjectNode own = json.withArray("tenants")
                    .addObject()
                    .put("name", tenant.name())
                    .put("observe", tenant.observe());
            own.set("defaults", DefaultsFormat.write(tenant.defaults()));
            own.set("tools", ToolsFormat.write(tenant.tools()));
            draft.policies
                    .getOrDefault(id, List.of())
                    .forEach(policy -> own.withArray("policies").add(PolicyFormat.write(policy)));
        });
        for (SnapshotDraft.Keyed upstream : draft.keyed) {
            ObjectNode own = json.withArray("upstreams")
                    .addObject()
                    .put("key", upstream.settings().apiKeyEnv() == null ? upstream.key() : null);
            own.set("settings", UpstreamFormat.write(upstream.settings()));
            upstream.headers().forEach(own.putObject("headers")::put);
        }
        for (Agent agent : draft.agents)
            agent.keyHashes()
                    .forEach(json.withArray("agents")
                            .addObject()
                            .put("name", agent.name())
                            .put("tenant", agent.tenant())
                            .put("observe", agent.observe())
                            .put("xml", agent.xmlCalls())
                            .putArray("keys")::add);
        for (McpServer server : draft.mcpServers.values()) {
            if (!(server.address() instanceof McpServer.Http http)) continue;
            ObjectNode own = json.withArray("servers")
                    .addObject()
                    .put("name", server.name())
                    .put("url", http.url().toString())
                    .put("anonymous", server.anonymous())
                    .put("hide", server.hideDeniedTools())
                    .put("scan", server.scan().name());
            if (server.rateLimit() != null)
                own.put("calls", server.rateLimit().calls())
                        .put("per", server.rateLimit().per().toString());
            if (server.timeout() != null) own.put("timeout", server.timeout().toString());
            http.headers().forEach(own.putObject("headers")::put);
        }
        draft.readOnly.forEach(json.putArray("read_only")::add);
        return json;
    }

    private static Snapshot read(JsonNode json, Options options) {
        var draft = new SnapshotDraft((snapshot, source) -> {});
        draft.putAhead(options.toolFlags().policies());
        for (JsonNode tenant : json.path("tenants")) {
            UUID id = UUID.randomUUID();
            draft.addTenant(
                    id,
                    Json.text(tenant, "name"),
                    tenant.path("observe").asBoolean(),
                    DefaultsFormat.parse(Json.bytes(tenant.path("defaults"))),
                    ToolsFormat.parse(Json.bytes(tenant.path("tools"))));
            tenant.path("policies").forEach(policy -> draft.addPolicy(id, PolicyFormat.parse(Json.bytes(policy))));
        }
        var clouds = new CloudCredentials(options.variable("GOOGLE_APPLICATION_CREDENTIALS"));
        for (JsonNode upstream : json.path("upstreams")) {
            UpstreamSettings settings = UpstreamFormat.parse(Json.bytes(upstream.path("settings")));
            String key = settings.apiKeyEnv() == null
                    ? upstream.path("key").textValue()
                    : options.variable(settings.apiKeyEnv());
            draft.addUpstream(settings, key == null ? null : key.strip(), headers(upstream), clouds);
        }
        for (JsonNode agent : json.path("agents"))
            draft.addAgent(new Agent(
                    Json.text(agent, "name"),
                    Json.text(agent, "tenant"),
                    agent.path("observe").asBoolean(),
                    agent.path("xml").asBoolean(),
                    agent.path("keys").valueStream().map(JsonNode::asText).collect(Collectors.toSet())));
        for (JsonNode server : json.path("servers"))
            draft.addMcpServer(new McpServer(
                    Json.text(server, "name"),
                    new McpServer.Http(URI.create(Json.text(server, "url")), headers(server)),
                    server.path("anonymous").asBoolean(),
                    server.path("hide").asBoolean(),
                    McpServer.Scan.valueOf(Json.text(server, "scan")),
                    server.has("calls")
                            ? new McpServer.RateLimit(
                                    server.get("calls").asLong(), Duration.parse(Json.text(server, "per")))
                            : null,
                    server.has("timeout") ? Duration.parse(Json.text(server, "timeout")) : null));
        json.path("read_only").forEach(mark -> draft.readOnly.add(mark.asText()));
        return draft.compile(json.path("revision").asLong());
    }

    private static Map<String, String> headers(JsonNode holder) {
        return holder.path("headers")
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, header -> header.getValue().asText()));
    }

    @Override
    public void close() {
        if (live != null) job.stop(Duration.ofSeconds(5));
    }
}
