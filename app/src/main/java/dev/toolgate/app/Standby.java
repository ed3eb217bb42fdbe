package dev.toolgate.app;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.launch.ListenAddress;
import dev.toolgate.failure.Reason;
import dev.toolgate.judge.CallCounter;
import dev.toolgate.mcp.RateLimits;
import dev.toolgate.server.Health;
import dev.toolgate.server.Services;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.CandidateVerdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.McpStore;
import dev.toolgate.spi.RequestLog;
import dev.toolgate.spi.SharedState;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import io.undertow.Undertow;
import io.undertow.util.Headers;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Stands in for all that needs the database, while a node enforces its last configuration. What it cannot know counts against a call. */
final class Standby implements VerifierStore, McpStore, ApprovalStore, SharedState.Store, RequestLog, AutoCloseable {
    static final String NOTICE =
            "The database cannot be reached. This node enforces the last configuration that it had, and opens its dashboard once the database is back.";

    private final byte[] sessionKey = new byte[32];
    private @Nullable Undertow dashboard;

    Standby() {
        new SecureRandom().nextBytes(sessionKey);
    }

    Services services(Snapshot last, EventSink events, Health health, String dashboardUrl) {
        return new Services(
                () -> last,
                events,
                this,
                this,
                this,
                new CallCounter(),
                new RateLimits(),
                new SharedState(this),
                this,
                health,
                () -> dashboardUrl);
    }

    /** Answers on the dashboard's port until it is closed. */
    synchronized void explainAt(ListenAddress address, javax.net.ssl.@Nullable SSLContext tls, Health health) {
        Undertow server = Undertow.builder()
                .setIoThreads(1)
                .setWorkerThreads(1)
                .addListener(new Undertow.ListenerBuilder()
                        .setType(tls == null ? Undertow.ListenerType.HTTP : Undertow.ListenerType.HTTPS)
                        .setSslContext(tls)
                        .setHost(address.host())
                        .setPort(address.port()))
                .setHandler(health.before(exchange -> {
                    exchange.setStatusCode(503)
                            .getResponseHeaders()
                            .put(Headers.CONTENT_TYPE, "text/plain")
                            .put(Headers.REFRESH, 5)
                            .put(Headers.CACHE_CONTROL, "no-store");
                    exchange.getResponseSender().send(NOTICE + "\n");
                }))
                .build();
        server.start();
        dashboard = server;
    }

    @Override
    public synchronized void close() {
        if (dashboard != null) dashboard.stop();
        dashboard = null;
    }

    @Override
    public CompletableFuture<Ending> hold(Hold hold) {
        return CompletableFuture.completedFuture(Ending.undecided(End.UNAVAILABLE));
    }

    @Override
    public CompletableFuture<List<SharedState.Value>> load(SharedState.Key key) {
        return CompletableFuture.failedFuture(new IllegalStateException("The database is away"));
    }

    @Override
    public @Nullable String flag(McpServer server, String tool) {
        return server.scan() == McpServer.Scan.OFF ? null : "its pin cannot be read while the database is away";
    }

    @Override
    public byte[] sessionKey() {
        return sessionKey.clone();
    }

    @Override
    public @Nullable String takeNote(Context context) {
        return null;
    }

    // There is nowhere to keep the rest.

    @Override
    public void withdraw(Hold hold) {}

    @Override
    public void save(SharedState.Value value) {}

    @Override
    public void listed(McpServer server, List<ObjectNode> tools) {}

    @Override
    public void answered(McpServer server, @Nullable String failure) {}

    @Override
    public void record(Verification verification) {}

    @Override
    public void compared(CandidateVerdict verdict) {}

    @Override
    public void began() {}

    @Override
    public void ended(String route, int status, long nanos, @Nullable Reason failure) {}
}
