package dev.toolgate.snapshot;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An MCP server behind {@code /mcp/{name}}.
 *
 * @param anonymous whether callers without a key may use it
 * @param rateLimit for each agent; null for none
 * @param timeout how long it may be silent on a request; null for the proxy's own limit
 */
public record McpServer(
        String name,
        Address address,
        boolean anonymous,
        boolean hideDeniedTools,
        Scan scan,
        @Nullable RateLimit rateLimit,
        @Nullable Duration timeout) {

    public sealed interface Address {}

    /** Streamable HTTP. The headers, which may be secrets, are sent with each request. */
    public record Http(URI url, Map<String, String> headers) implements Address {
        @Override
        public String toString() {
            return "Http " + url.getHost();
        }
    }

    /** A program that Toolgate runs, with this environment and no other. */
    public record Stdio(List<String> command, Map<String, String> environment) implements Address {
        @Override
        public String toString() {
            return "Stdio " + command.get(0);
        }
    }

    public enum Scan {
        OBSERVE,
        ENFORCE,
        OFF
    }

    public record RateLimit(long calls, Duration per) {}

    /** How errors name it. */
    public String label() {
        return "MCP server '" + name + "'";
    }
}
