package dev.toolgate.app.document;

import dev.toolgate.snapshot.McpServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An MCP server as an operator describes it.
 *
 * @param url null for a stdio server, which has a command instead
 * @param headers to store; null keeps the stored ones while the address stays
 */
public record McpServerSettings(
        String name,
        @Nullable String url,
        @Nullable Map<String, String> headers,
        List<String> command,
        Map<String, Variable> env,
        boolean anonymous,
        boolean hideDeniedTools,
        McpServer.Scan scan,
        McpServer.@Nullable RateLimit rateLimit,
        @Nullable Duration timeout) {

    /** A value in a stdio server's environment: the text itself, or the name of one of Toolgate's variables. */
    public record Variable(String text, boolean inherited) {}

    public boolean stdio() {
        return url == null;
    }

    public boolean sameAddress(McpServerSettings other) {
        return Objects.equals(url, other.url) && command.equals(other.command);
    }

    @Override
    public String toString() {
        return "MCP server " + name;
    }
}
