package dev.toolgate.app.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.launch.secrets.Fingerprint;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.McpStore;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Answers the gateway from memory, and stores the pins behind its back. */
@Component
public class ScanStore implements McpStore, SmartInitializingSingleton, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ScanStore.class);
    /** The first pin stands, whichever node made it. */
    private static final String SAVE = """
            insert into mcp_tools (server_id, name_hash, pinned, accepted, latest)
            select id, :name, :pinned, :accepted, :latest from mcp_servers where id = :server
            on conflict (server_id, name_hash) do update set latest = excluded.latest""";

    private final JdbcClient jdbc;
    private final ServerRows rows;
    private final byte[] sessionKey;
    private final BackgroundJob writer = new BackgroundJob("mcp-pins", "store the pins of MCP tools", this::save);
    private volatile Map<String, ServerScan> servers = Map.of();
    private final AuditLog audit;

    ScanStore(DatabasePool database, ServerRows rows, AuditLog audit) {
        this.audit = audit;
        // A write that hung on a dead connection would keep the lock, for which each new snapshot waits.
        this.jdbc = JdbcClient.create(database.withDeadline(Duration.ofSeconds(10)));
        this.rows = rows;
        byte[] fresh = new byte[32];
        new SecureRandom().nextBytes(fresh);
        jdbc.sql("insert into mcp_session_key (key) values (?) on conflict do nothing")
                .param(fresh)
                .update();
        this.sessionKey = jdbc.sql("select key from mcp_session_key")
                .query((row, i) -> row.getBytes(1))
                .single();
    }

    @Override
    public void afterSingletonsInstantiated() {
        reload();
        writer.start(Duration.ofMillis(250));
    }

    @Override
    public void listed(McpServer server, List<ObjectNode> tools) {
        ServerScan scan = scanOf(server);
        if (scan != null) scan.listed(tools);
    }

    @Override
    public @Nullable String flag(McpServer server, String tool) {
        if (server.scan() == McpServer.Scan.OFF) return null;
        ServerScan scan = scanOf(server);
        return scan == null ? "its server has just been moved or deleted" : scan.flag(tool);
    }

    @Override
    public void answered(McpServer server, @Nullable String failure) {
        ServerScan scan = scanOf(server);
        if (scan != null)
            scan.health = new ServerScan.Health(Instant.now(), failure == null ? null : StoredText.name(failure));
    }

    @Override
    public byte[] sessionKey() {
        return sessionKey.clone();
    }

    /** Reads the servers and their pins again. It must run before a snapshot with a new server or address is served. */
    public final synchronized void reload() {
        Map<String, ServerScan> loaded = new HashMap<>();
        for (ServerRows.Row row : rows.all()) {
            ServerScan scan = of(row);
            Map<String, ToolForm> forms = new HashMap<>();
            scan.tools()
                    .forEach(tool ->
                            Stream.of(tool.pinned(), tool.latest()).forEach(form -> forms.put(form.text(), form)));
            jdbc.sql("select * from mcp_tools where server_id = ?")
                    .param(row.id())
                    .query((tool, i) -> new PinnedTool(
                            forms.computeIfAbsent(tool.getString("pinned"), ToolForm::stored),
                            tool.getBoolean("accepted"),
                            forms.computeIfAbsent(tool.getString("latest"), ToolForm::stored)))
                    .list()
                    .forEach(scan::restore);
            loaded.put(row.settings().name(), scan);
        }
        servers = Map.copyOf(loaded);
    }

    /** An empty one for a row that has not been loaded. */
    ServerScan of(ServerRows.Row row) {
        ServerScan scan = servers.get(row.settings().name());
        return scan != null && scan.id.equals(row.id()) ? scan : new ServerScan(row.id(), row.settings());
    }

    /** Pins the form with this fingerprint, and gives its tool's name. It is a 409 if the server has moved on from it. */
    synchronized String accept(String actor, ServerRows.Row server, String fingerprint) {
        ServerScan scan = of(server);
        ToolForm shown = scan.tools().stream()
                .map(PinnedTool::latest)
                .filter(form -> form.fingerprint().equals(fingerprint))
                .findFirst()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.CONFLICT,
                        "No tool has that form now. Look at the tool again before you accept it."));
        var accepted = new PinnedTool(shown, true, shown);
        write(SAVE + ", pinned = excluded.pinned, accepted = true", scan, accepted);
        scan.restore(accepted);
        LOG.info("{} accepted the tool form {} of {}", actor, fingerprint, server);
        String tool = HiddenCharacters.reveal(shown.name());
        audit.changed(
                null,
                "Accepted the tool '" + tool + "' of the MCP server '"
                        + server.settings().name() + "'.");
        return tool;
    }

    /** What cannot be written stays in memory for the next round. */
    synchronized void save() {
        for (ServerScan scan : servers.values()) {
            for (PinnedTool tool : scan.unsaved()) {
                write(SAVE, scan, tool);
                scan.saved(tool);
            }
        }
    }

    @Override
    public void close() {
        writer.stop(Duration.ofSeconds(15));
    }

    private void write(String sql, ServerScan scan, PinnedTool tool) {
        jdbc.sql(sql)
                .param("server", scan.id)
                .param(
                        "name",
                        Fingerprint.of(Json.bytes(TextNode.valueOf(tool.pinned().name()))))
                .param("pinned", tool.pinned().text())
                .param("accepted", tool.accepted())
                .param("latest", tool.latest().text())
                .update();
    }

    private @Nullable ServerScan scanOf(McpServer server) {
        ServerScan scan = servers.get(server.name());
        return scan != null && scan.isAt(server.address()) ? scan : null;
    }
}
