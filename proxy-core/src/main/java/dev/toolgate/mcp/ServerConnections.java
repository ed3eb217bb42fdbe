package dev.toolgate.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.mcp.bridge.Bridge;
import dev.toolgate.mcp.bridge.EventStreamPeer;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Queries;
import dev.toolgate.transport.ReplyListener;
import dev.toolgate.transport.Resend;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** Reaches any MCP server as Streamable HTTP: a stdio or HTTP+SSE one through the bridge. */
final class ServerConnections implements AutoCloseable {
    private static final URI NO_ADDRESS = URI.create("stdio:/");
    private static final int MAX_REDIRECTS = 3;

    private final UpstreamClient client;
    private final Bridge bridge;
    /** The addresses that have turned out to speak HTTP+SSE. */
    private final Cache<URI, Boolean> older =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(1000).build();

    ServerConnections(UpstreamClient client, Supplier<XnioIoThread> anyThread) {
        this.client = client;
        this.bridge = new Bridge(anyThread, thread -> following(client.on(thread)));
    }

    Sender sender(McpServer server, String owner, XnioIoThread thread) {
        Sender bridged = bridge.sender(server, owner, thread);
        if (!(server.address() instanceof McpServer.Http http)) return bridged;
        Sender direct = following(client.on(thread));
        if (older.getIfPresent(http.url()) != null) return forgetting(bridged, http.url());
        return (request, listener) -> Resend.start(
                direct,
                request,
                new Resend.Remedy() {
                    private boolean asked;

                    @Override
                    public boolean looksAt(int status) {
                        boolean opening = !request.headers().contains(SessionIds.HEADER);
                        return !asked
                                && request.method().equals(Methods.POST)
                                && (status == 405 || (opening && (status == 400 || status == 404)));
                    }

                    /** As the specification has a client do it: a server that takes no POST may announce another address for them. */
                    @Override
                    public CompletableFuture<@Nullable Function<ReplyListener, Flow>> after(Capture.Reply refusal) {
                        asked = true;
                        if (refusal.body().toString(UTF_8).contains("\"jsonrpc\""))
                            return CompletableFuture.completedFuture(null);
                        return EventStreamPeer.isAt(direct, request, thread).thenApply(found -> {
                            if (!found) return null;
                            older.put(http.url(), true);
                            return next -> bridged.send(request, next);
                        });
                    }
                },
                listener);
    }

    /** After a failure the server is looked at afresh, since it may have been replaced by a newer one. */
    private Sender forgetting(Sender bridged, URI address) {
        return (request, listener) -> bridged.send(request, new ReplyListener() {
            @Override
            public void head(int status, HeaderMap headers) {
                listener.head(status, headers);
            }

            @Override
            public void data(byte[] bytes) {
                listener.data(bytes);
            }

            @Override
            public void end() {
                listener.end();
            }

            @Override
            public void fail(Failure failure) {
                if (!request.headers().contains(SessionIds.HEADER)) older.invalidate(address);
                listener.fail(failure);
            }
        });
    }

    /** Follows a redirect that keeps the method, within the server's own origin: its headers are meant for no other. */
    private static Sender following(Sender sender) {
        return (request, listener) -> Resend.start(
                sender,
                request,
                new Resend.Remedy() {
                    private Outbound last = request;
                    private int followed;

                    @Override
                    public boolean looksAt(int status) {
                        return (status == 307 || status == 308) && followed < MAX_REDIRECTS;
                    }

                    @Override
                    public CompletableFuture<@Nullable Function<ReplyListener, Flow>> after(Capture.Reply redirect) {
                        Outbound next = last.withinOrigin(
                                requireNonNullElse(redirect.headers().getFirst(Headers.LOCATION), ""));
                        if (next == null) return CompletableFuture.completedFuture(null);
                        followed++;
                        // A query that the redirect leaves out may be what limits the server.
                        int query = last.target().indexOf('?');
                        last = query < 0 || next.target().contains("?")
                                ? next
                                : next.withTarget(next.target() + last.target().substring(query));
                        return CompletableFuture.completedFuture(heard -> sender.send(last, heard));
                    }
                },
                listener);
    }

    /** Throws a Failure for a query that the server would not get as the client meant it. */
    static Outbound outbound(McpServer server, HttpString method, HeaderMap clients, byte[] body, String query) {
        HeaderMap headers = new HeaderMap();
        headers.putAll(clients);
        // The page's origin was checked against Toolgate's address, and means nothing at the server's.
        headers.remove(Headers.ORIGIN);
        if (!(server.address() instanceof McpServer.Http http)) {
            if (!query.isEmpty())
                throw Reason.BAD_REQUEST.because(server.label() + " is a program, which takes no query");
            return new Outbound(server.label(), NO_ADDRESS, method, "/", headers, body);
        }
        http.headers().forEach((name, value) -> headers.put(new HttpString(name), value));
        URI url = http.url();
        String joined = Queries.join(url.getRawQuery(), query);
        List<String> sent =
                Queries.params(joined.isEmpty() ? "" : joined.substring(1)).toList();
        Queries.params(query).filter(param -> !sent.contains(param)).findFirst().ifPresent(param -> {
            throw Reason.BAD_REQUEST.because(
                    "The address of " + server.label() + " sets '" + Queries.name(param) + "', so a client cannot");
        });
        return new Outbound(
                server.label(),
                url,
                method,
                (url.getRawPath().isEmpty() ? "/" : url.getRawPath()) + joined,
                headers,
                body);
    }

    @Override
    public void close() {
        bridge.close();
    }
}
