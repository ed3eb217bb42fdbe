package dev.toolgate.mcp.bridge;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.transport.Outbound;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's tie to a server, which outlives the processes that serve it. Requests reach the process under ids of the
 * link's own, so that no two clients' collide. All but the {@link Peer.Listener} methods run on the loop.
 */
abstract sealed class ServerLink implements Peer.Listener permits SessionLink, StatelessLink {
    private static final int MAX_PENDING = 1024;
    private static final Duration FIRST_BACK_OFF = Duration.ofMillis(250);
    private static final int MAX_DOUBLINGS = 5;

    /** A client's request that has no answer yet. */
    static final class Pending {
        final long id;
        final JsonNode clientId;
        final JsonNode progressToken;
        final String method;
        final BridgeReply reply;
        private @Nullable Future<?> timer;

        private Pending(long id, ObjectNode request, BridgeReply reply) {
            this.id = id;
            this.clientId = request.path("id");
            this.progressToken = request.path("params").path("_meta").path("progressToken");
            this.method = Json.text(request, "method");
            this.reply = reply;
        }

        /** A subscription may be silent for ever. */
        boolean subscribes() {
            return method.equals("subscriptions/listen");
        }

        private void stopTimer() {
            if (timer != null) timer.cancel(false);
        }
    }

    final BridgeThreads host;
    private final Map<Long, Pending> pending = new LinkedHashMap<>();
    private McpServer server;
    private volatile @Nullable Outbound latest;
    private @Nullable Peer child;
    private long lastId;
    private long lastUsed = System.nanoTime();
    private int crashes;
    private long earliestStart = System.nanoTime();
    private boolean closed;

    ServerLink(BridgeThreads host, McpServer server) {
        this.host = host;
        this.server = server;
    }

    abstract void fromClient(ObjectNode message, BridgeReply reply);

    /** Takes a request or notification, and returns the reply that it went to. */
    abstract @Nullable BridgeReply fromServer(ObjectNode message);

    /** The answer already has the client's id. */
    abstract void answered(Pending request, ObjectNode answer);

    /** An answer that no client is waiting for. */
    void answeredNobody(ObjectNode answer) {}

    final void post(McpServer current, Outbound request, ObjectNode message, BridgeReply reply) {
        latest = request.withoutBody();
        server = current;
        touch();
        if (child != null && child.full())
            throw Reason.OVERLOADED.because(server.label() + " is not reading its input");
        fromClient(message, reply);
    }

    /** Starts the process if there is none, and says whether it did. */
    final boolean start() {
        if (child != null) return false;
        child = host.start(
                server,
                () -> requireNonNull(latest),
                Duration.ofNanos(Math.max(0, earliestStart - System.nanoTime())),
                this);
        return true;
    }

    final void write(ObjectNode message) {
        if (child != null) child.write(message);
    }

    final long nextId() {
        return ++lastId;
    }

    /** Gives the request an id of the link's own, and waits for its answer. */
    final Pending expect(ObjectNode request, BridgeReply reply) {
        if (pending.size() >= MAX_PENDING)
            throw Reason.OVERLOADED.because(server.label() + " already has " + MAX_PENDING + " requests to answer");
        Pending expected = new Pending(nextId(), request, reply);
        request.put("id", expected.id);
        pending.put(expected.id, expected);
        restartTimer(expected);
        return expected;
    }

    /** Oldest first. */
    final Stream<Pending> pending() {
        return pending.values().stream();
    }

    final @Nullable Pending pending(JsonNode id) {
        return pending.get(id.asLong(-1));
    }

    final BridgeReply tell(Pending request, ObjectNode message) {
        restartTimer(request);
        request.reply.event(message);
        return request.reply;
    }

    private void restartTimer(Pending request) {
        request.stopTimer();
        if (request.subscribes()) return;
        Duration limit =
                Objects.requireNonNullElse(server.timeout(), host.limits().silence());
        request.timer = host.after(limit, () -> {
            request.reply.fail(
                    Reason.UPSTREAM_TIMEOUT.because(server.label() + " was silent for " + limit.toMillis() + " ms"));
            abandon(request);
        });
    }

    /** Tells the process that nobody waits for this any more. */
    void abandon(Pending request) {
        if (!forget(request)) return;
        ObjectNode cancelled = Json.object().put("jsonrpc", "2.0").put("method", "notifications/cancelled");
        cancelled.putObject("params").put("requestId", request.id);
        write(cancelled);
    }

    final boolean forget(Pending request) {
        request.stopTimer();
        touch();
        return pending.remove(request.id) != null;
    }

    @Override
    public final void heard(Peer from, ObjectNode message) {
        AtomicReference<@Nullable BridgeReply> told = new AtomicReference<>();
        host.runAndWait(() -> {
            if (from.equals(child)) told.set(dispatch(message));
        });
        BridgeReply reply = told.get();
        if (reply == null || reply.awaitRoom(host.limits().stall())) return;
        host.runAndWait(() -> {
            reply.fail(Reason.OVERLOADED.because(server.label() + " sent more than the client would read"));
            pending().filter(request -> request.reply.equals(reply)).findAny().ifPresent(this::abandon);
        });
    }

    private @Nullable BridgeReply dispatch(ObjectNode message) {
        if (message.has("method")) return fromServer(message);
        Pending request = pending(message.path("id"));
        if (request == null) {
            answeredNobody(message);
        } else {
            crashes = 0;
            forget(request);
            message.set("id", request.clientId);
            answered(request, message);
        }
        return null;
    }

    /** After one crash the next request starts it again at once. After more in a row, ever later. */
    @Override
    public final void lost(Peer from, Failure failure) {
        host.run(() -> {
            if (!from.equals(child)) return;
            long wait = crashes == 0 ? 0 : FIRST_BACK_OFF.toNanos() << Math.min(crashes - 1, MAX_DOUBLINGS);
            earliestStart = System.nanoTime() + wait;
            crashes++;
            stop(failure);
        });
    }

    /** Ends the process and fails what waits on it. The next request starts another. */
    final void stop(String why) {
        stop(Reason.UPSTREAM_BROKE_OFF.because(server.label() + " " + why));
    }

    void stop(Failure failure) {
        if (child != null) child.stop();
        child = null;
        for (Pending request : pending().toList()) {
            forget(request);
            request.reply.fail(failure);
        }
    }

    void close(String why) {
        closed = true;
        stop(why);
    }

    boolean closed() {
        return closed;
    }

    final boolean running() {
        return child != null;
    }

    final boolean busy() {
        return pending().anyMatch(request -> !request.subscribes());
    }

    /** Whether a client holds a stream open for whatever the server may say. */
    boolean watched() {
        return pending().anyMatch(Pending::subscribes);
    }

    final void touch() {
        lastUsed = System.nanoTime();
    }

    final long lastUsed() {
        return lastUsed;
    }
}
