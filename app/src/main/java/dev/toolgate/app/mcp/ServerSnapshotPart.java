package dev.toolgate.app.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.launch.Options;
import dev.toolgate.snapshot.McpServer;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Gives the gateway each server that this node can serve. */
@Component
class ServerSnapshotPart implements SnapshotPart {
    private static final Logger LOG = LoggerFactory.getLogger(ServerSnapshotPart.class);

    private final ServerRows rows;
    private final DeclaredCommands declared;
    private final Options options;

    ServerSnapshotPart(ServerRows rows, DeclaredCommands declared, Options options) {
        this.rows = rows;
        this.declared = declared;
        this.options = options;
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        for (ServerRows.Row row : rows.all()) {
            rows.acceptedAsReadOnly(row)
                    .forEach(tool -> draft.markReadOnly(row.settings().name(), tool));
            McpServerSettings server = row.settings();
            address(row)
                    .ifPresent(address -> draft.addMcpServer(new McpServer(
                            server.name(),
                            address,
                            server.anonymous(),
                            server.hideDeniedTools(),
                            server.scan(),
                            server.rateLimit(),
                            server.timeout())));
        }
    }

    Optional<McpServer.Address> address(ServerRows.Row row) {
        String url = row.settings().url();
        if (url == null)
            return declared.matching(row.settings()).map(own -> new McpServer.Stdio(own.command(), environment(own)));
        if (row.headers() == null)
            LOG.warn(
                    "The headers of {} were stored under another secret key. Set TOOLGATE_SECRET_KEY to that one, or enter them again.",
                    row);
        return Optional.of(new McpServer.Http(URI.create(url), requireNonNullElse(row.headers(), Map.of())));
    }

    private Map<String, String> environment(McpServerSettings server) {
        Map<String, String> environment = new HashMap<>();
        server.env().forEach((name, variable) -> {
            String value = variable.inherited() ? options.variable(variable.text()) : variable.text();
            if (value == null)
                LOG.warn("{} gets no {}: Toolgate's environment has no {}", server, name, variable.text());
            else environment.put(name, value);
        });
        return Map.copyOf(environment);
    }
}
