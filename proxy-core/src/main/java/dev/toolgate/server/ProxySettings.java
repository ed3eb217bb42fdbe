package dev.toolgate.server;

import dev.toolgate.transport.ForwardProxies;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How the proxy listens, and its limits.
 *
 * @param port 0 for any free one
 * @param tls null to serve plain HTTP
 * @param publicHost the {@code Host} under which a reverse proxy passes requests on, if there is one
 * @param allowAnonymous whether callers without a key are served; null to serve them on a loopback listener alone
 * @param maxRequestBytes once unpacked
 * @param upstreamTimeout how long a provider may be silent
 * @param keepAlive how long a stream may be silent towards the client while something is held
 * @param maxUpstreamRequests how many may be under way to one provider or MCP server, each on its own connection
 */
public record ProxySettings(
        String host,
        int port,
        @Nullable SSLContext tls,
        @Nullable String publicHost,
        @Nullable Boolean allowAnonymous,
        long heapBytes,
        int maxRequestBytes,
        int maxCallBytes,
        Duration upstreamTimeout,
        Duration keepAlive,
        int maxUpstreamRequests,
        ForwardProxies proxies) {
    public static final int MAX_UPSTREAM_REQUESTS = 8192;
    public static final int MAX_REQUEST_BYTES = 64 << 20;
    public static final int MAX_CALL_BYTES = 16 << 20;
    public static final Duration UPSTREAM_TIMEOUT = Duration.ofMinutes(10);
    public static final Duration KEEP_ALIVE = Duration.ofSeconds(15);
}
