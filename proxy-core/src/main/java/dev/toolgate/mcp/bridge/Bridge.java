package dev.toolgate.mcp.bridge;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import io.undertow.util.Methods;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/**
 * All of Toolgate's stdio servers, and those of HTTP+SSE, whose connection stands for a process. No process serves two agents: a 2025 session has its own, and an agent's stateless
 * requests share one. One thread, the loop, owns the state of this class and of every {@link ServerLink}.
 */
public final class Bridge implements AutoCloseable {
    private static final String FIRST_STATELESS_REVISION = "2026-07-28";

    /** The session is empty for an agent's stateless requests. */
    private record Key(String server, String owner, String session) {}

    private final BridgeThreads host;
    private final Map<Key, ServerLink> links = new HashMap<>();
    private final Map<String, McpServer.Address> addresses = new HashMap<>();
    private boolean closed;

    /** An HTTP+SSE server is reached on one of the I/O threads, through that thread's sender. */
    public Bridge(Supplier<XnioIoThread> anyThread, Function<XnioIoThread, Sender> senders) {
        this(BridgeLimits.STOCK, anyThread, senders);
    }

    Bridge(BridgeLimits limits, Supplier<XnioIoThread> anyThread, Function<XnioIoThread, Sender> senders) {
        host = new BridgeThreads(limits, this::makeRoomForProcess, anyThread, senders);
        host.after(limits.idle().dividedBy(10), this::sweep);
    }

    /**
     * The way to one server for one agent.
     *
     * @param owner identifies the agent
     * @param thread runs every call to a listener; it must be the one that calls {@code send}
     */
    public Sender sender(McpServer server, String owner, Executor thread) {
        return (request, listener) -> {
            BridgeReply reply = new BridgeReply(listener, thread);
            boolean accepted = host.run(() -> {
                try {
                    route(server, owner, request, reply);
                } catch (RuntimeException e) {
                    reply.fail(Failure.from(e));
                }
            });
            if (!accepted) reply.fail(stopping(server));
            return reply;
        };
    }

    private void route(McpServer server, String owner, Outbound request, BridgeReply reply) {
        if (closed) throw stopping(server);
        McpServer.Address before = addresses.put(server.name(), server.address());
        if (before != null && !before.equals(server.address())) {
            links.forEach((key, link) -> {
                if (key.server().equals(server.name())) link.close("was stopped because its configuration changed");
            });
        }
        String id = request.headers().getFirst(SessionLink.HEADER);
        SessionLink session = id != null
                        && links.get(new Key(server.name(), owner, id)) instanceof SessionLink known
                        && !known.closed()
                ? known
                : null;
        if (id != null && session == null) {
            reply.refuse(404, -32001, server.label() + " has no such session");
        } else if (request.method().equals(Methods.POST)) {
            if (Json.tryRead(request.body()) instanceof ObjectNode message) {
                ServerLink link = session != null ? session : linkFor(server, owner, request, message);
                if (link != null) link.post(server, request, message, reply);
                else
                    reply.refuse(400, -32000, server.label() + " needs an Mcp-Session-Id header; initialize gives one");
            } else {
                reply.refuse(400, -32600, server.label() + " takes one JSON-RPC message in each request");
            }
        } else if (session == null) {
            reply.refuse(405, -32000, server.label() + " takes only POST outside a session");
        } else if (request.method().equals(Methods.GET)) {
            session.listen(reply);
        } else {
            session.close("was stopped because the session ended");
            reply.empty(200);
        }
    }

    private @Nullable ServerLink linkFor(McpServer server, String owner, Outbound request, ObjectNode message) {
        boolean claimsRevision = message.path("params").path("_meta").has("io.modelcontextprotocol/protocolVersion");
        if (!claimsRevision && Json.text(message, "method").equals("initialize") && message.has("id")) {
            String id = UUID.randomUUID().toString();
            return add(server, new Key(server.name(), owner, id), new SessionLink(host, server, id));
        }
        String revision = request.headers().getFirst("MCP-Protocol-Version");
        if (!claimsRevision && (revision == null || revision.compareTo(FIRST_STATELESS_REVISION) < 0)) return null;
        Key key = new Key(server.name(), owner, "");
        ServerLink link = links.get(key);
        return link != null && !link.closed() ? link : add(server, key, new StatelessLink(host, server));
    }

    private ServerLink add(McpServer server, Key key, ServerLink link) {
        links.values().removeIf(ServerLink::closed);
        if (links.size() >= host.limits().links())
            longestIdle(server, List.copyOf(links.values())).close("was stopped to make room");
        links.put(key, link);
        return link;
    }

    private void makeRoomForProcess(McpServer server) {
        List<ServerLink> running =
                links.values().stream().filter(ServerLink::running).toList();
        if (running.size() >= host.limits().processes())
            longestIdle(server, running).stop("was stopped to make room");
    }

    /** One whose client is still listening goes last. */
    private static ServerLink longestIdle(McpServer wanted, List<ServerLink> candidates) {
        return candidates.stream()
                .filter(link -> !link.busy())
                .min(Comparator.comparing(ServerLink::watched).thenComparingLong(ServerLink::lastUsed))
                .orElseThrow(() -> Reason.OVERLOADED.because(wanted.label() + " cannot start: all " + candidates.size()
                        + " places for stdio and HTTP+SSE servers are busy"));
    }

    private void sweep() {
        Duration idle = host.limits().idle();
        host.after(idle.dividedBy(10), this::sweep);
        long now = System.nanoTime();
        for (ServerLink link : links.values()) {
            if (!link.busy() && !link.watched() && now - link.lastUsed() > idle.toNanos()) link.stop("was idle");
        }
    }

    private static Failure stopping(McpServer server) {
        return Reason.UPSTREAM_UNREACHABLE.because(server.label() + " cannot start: Toolgate is stopping");
    }

    /** Returns once the processes and their descendants have been stopped. */
    @Override
    public void close() {
        host.runAndWait(() -> {
            closed = true;
            links.values().forEach(link -> link.close("was stopped with Toolgate"));
        });
        host.close();
    }
}
