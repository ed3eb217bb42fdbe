package dev.toolgate.app.mcp;

import dev.toolgate.app.document.McpServerSettings;
import java.util.List;
import java.util.Optional;

/**
 * The stdio servers in this node's own {@code --config}. A command and its environment are run from here alone, never
 * from the database, so neither an admin key nor a written row is a shell.
 */
public record DeclaredCommands(List<McpServerSettings> servers) {
    Optional<McpServerSettings> matching(McpServerSettings stored) {
        return servers.stream()
                .filter(own -> own.stdio() && own.name().equals(stored.name()) && own.sameAddress(stored))
                .findFirst();
    }
}
