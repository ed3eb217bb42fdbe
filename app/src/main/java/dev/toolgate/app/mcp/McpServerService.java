package dev.toolgate.app.mcp;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.snapshot.Tenant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.server.ResponseStatusException;

/** The installation's MCP servers, matched by name. */
@Service
public class McpServerService {
    private static final String KIND = "mcp_server";

    private final ServerRows rows;
    private final DeclaredCommands declared;
    private final Changes changes;
    private final ScanStore scan;
    private final TransactionSynchronization reloadScan;

    McpServerService(ServerRows rows, DeclaredCommands declared, Changes changes, ScanStore scan) {
        this.rows = rows;
        this.declared = declared;
        this.changes = changes;
        this.scan = scan;
        this.reloadScan = new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                scan.reload();
            }
        };
    }

    /** Pins a tool's form, and gives its name. Its read-only mark then decides its kind, so a change of that is a revision. */
    String accept(String actor, String tenant, ServerRows.Row server, String fingerprint) {
        Set<String> before = Set.copyOf(rows.acceptedAsReadOnly(server));
        String tool = scan.accept(actor, server, fingerprint);
        if (!before.equals(Set.copyOf(rows.acceptedAsReadOnly(server))))
            changes.apply(actor, tenant, change -> {
                change.note("read-only mark", server.settings().name() + "/" + tool, Change.Effect.UPDATED);
                return tool;
            });
        return tool;
    }

    /** By name, without headers or environment. */
    public List<McpServerSettings> list() {
        return rows.all().stream().map(ServerRows.Row::settings).toList();
    }

    /** Creates or overwrites. Throws {@link InvalidDocumentException} for a command that does not come from the file. */
    public void put(Change change, McpServerSettings server, boolean fromConfigFile) {
        ServerRows.Row old = rows.find(server.name()).orElse(null);
        boolean stays = old != null && old.settings().sameAddress(server);
        boolean touchesCommand = server.stdio()
                ? !stays || !server.env().isEmpty()
                : old != null && old.settings().stdio();
        if (touchesCommand && !fromConfigFile)
            throw new InvalidDocumentException(
                    0,
                    "mcp_servers",
                    "the command and env of '" + server.name()
                            + "' can be set by --config alone: an admin key is not a shell");

        if (old != null && stays) {
            if (McpServerFormat.write(old.settings()).equals(McpServerFormat.write(server))
                    && (server.headers() == null || server.headers().equals(old.headers()))) return;
            rows.put(old.id(), server);
        } else {
            if (old != null) {
                if (server.headers() == null && !Map.of().equals(old.headers()))
                    change.warn("The stored headers of MCP server '" + server.name()
                            + "' are removed, because its address changes.");
                rows.delete(old.id());
            }
            rows.put(UUID.randomUUID(), server);
            TransactionSynchronizationManager.registerSynchronization(reloadScan);
        }
        change.note(KIND, server.name(), old == null ? Change.Effect.CREATED : Change.Effect.UPDATED);
    }

    /** Gives the warnings. */
    List<String> save(String actor, McpServerSettings server) {
        return changes.apply(actor, Tenant.DEFAULT, change -> {
                    put(change, server, false);
                    return server;
                })
                .warnings();
    }

    void delete(String actor, String name) {
        changes.apply(actor, Tenant.DEFAULT, change -> {
            ServerRows.Row row = row(name);
            if (declared.matching(row.settings()).isPresent())
                throw new ResponseStatusException(
                        HttpStatus.CONFLICT,
                        "The file of --config declares '" + name + "'. Remove it there and restart first.");
            rows.delete(row.id());
            TransactionSynchronizationManager.registerSynchronization(reloadScan);
            change.note(KIND, name, Change.Effect.DELETED);
            return name;
        });
    }

    /** An unknown name is a 404. */
    ServerRows.Row row(String name) {
        return rows.find(name)
                .orElseThrow(() ->
                        new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no MCP server '" + name + "'."));
    }
}
