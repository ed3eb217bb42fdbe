package dev.toolgate.mcp.bridge;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import io.undertow.util.HttpString;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session of the 2025 revisions. It outlives its process: a new one is given the same handshake first. */
final class SessionLink extends ServerLink {
    static final HttpString HEADER = new HttpString("Mcp-Session-Id");
    private static final String CANCELLED = "notifications/cancelled";
    private static final int MAX_UNSENT = 64;
    private static final int MAX_ASKED = 1024;

    private final String id;

    /** The server's requests: from the id that the client sees to the server's. A late answer thus misses a new process. */
    private final Map<Long, JsonNode> asked = new HashMap<>();

    /** What the server said while the client had no stream open. */
    private final Deque<ObjectNode> unsent = new ArrayDeque<>();

    /** Requests that wait for a new process to finish the handshake. */
    private final Map<Pending, ObjectNode> held = new LinkedHashMap<>();

    private @Nullable ObjectNode initialize;
    private boolean established;
    private long replayId;
    private @Nullable BridgeReply stream;

    SessionLink(BridgeThreads host, McpServer server, String id) {
        super(host, server);
        this.id = id;
    }

    /** A new stream takes the place of the last, which may be dead without anyone knowing. */
    void listen(BridgeReply reply) {
        if (stream != null) stream.endStream();
        stream = reply;
        reply.onCancel(() -> host.run(this::touch));
        reply.stream();
        while (!unsent.isEmpty()) reply.event(unsent.remove());
    }

    @Override
    void fromClient(ObjectNode message, BridgeReply reply) {
        if (message.has("method") && message.has("id")) {
            request(message, reply);
            return;
        }
        if (!message.has("method")) {
            JsonNode serverId = asked.remove(message.path("id").asLong(-1));
            if (serverId != null) write(message.set("id", serverId));
        } else if (Json.text(message, "method").equals(CANCELLED)) {
            cancel(message);
        } else if (replayId == 0) {
            write(message);
        }
        reply.empty(202);
    }

    private void request(ObjectNode message, BridgeReply reply) {
        if (established && Json.text(message, "method").equals("initialize")) {
            reply.answer(400, BridgeReply.error(message.path("id"), -32600, "This session is already initialized"));
            return;
        }
        if (initialize == null) {
            initialize = message;
            reply.onCancel(() -> host.run(() -> {
                if (!established) close("was stopped because the client left");
            }));
        }
        if (start() && established) {
            replayId = nextId();
            write(initialize.put("id", replayId));
        }
        Pending request = expect(message, reply);
        if (replayId == 0) write(message);
        else held.put(request, message);
    }

    private void cancel(ObjectNode message) {
        if (!(message.path("params") instanceof ObjectNode params)) return;
        pending()
                .filter(request -> request.clientId.equals(params.path("requestId")))
                .findFirst()
                .ifPresent(request -> {
                    forget(request);
                    params.put("requestId", request.id);
                    if (held.remove(request) == null) write(message);
                    request.reply.endStream();
                });
    }

    @Override
    void answered(Pending request, ObjectNode answer) {
        if (!established && answer.has("result")) {
            established = true;
            request.reply.header(HEADER, id);
            // Some clients refuse that revision on Streamable HTTP, which came with the next. Its messages are valid
            // there.
            if (answer.at("/result/protocolVersion").asText().equals("2024-11-05")
                    && requireNonNull(initialize)
                                    .at("/params/protocolVersion")
                                    .asText()
                                    .compareTo("2025")
                            > 0) answer.withObject("result").put("protocolVersion", "2025-03-26");
        }
        request.reply.answer(200, answer);
        if (!established) close("refused to initialize");
    }

    @Override
    void answeredNobody(ObjectNode answer) {
        if (replayId == 0 || answer.path("id").asLong() != replayId) return;
        replayId = 0;
        if (!answer.has("result")) {
            close("refused to initialize after a restart");
            return;
        }
        write(Json.object().put("jsonrpc", "2.0").put("method", "notifications/initialized"));
        held.values().forEach(this::write);
        held.clear();
    }

    @Override
    @Nullable
    BridgeReply fromServer(ObjectNode message) {
        if (!rename(message)) return null;
        Pending request = carrier(message);
        if (request != null) return tell(request, message);
        if (stream != null && stream.open()) {
            stream.event(message);
            return stream;
        }
        if (unsent.size() == MAX_UNSENT) unsent.remove();
        unsent.add(message);
        return null;
    }

    /** Puts in the id by which the client knows a request of the server's, and says whether the message is to go on. */
    private boolean rename(ObjectNode message) {
        if (message.has("id")) {
            if (asked.size() >= MAX_ASKED) {
                write(BridgeReply.error(message.path("id"), -32603, "The client has too many requests to answer"));
                return false;
            }
            long renamed = nextId();
            asked.put(renamed, message.path("id"));
            message.put("id", renamed);
        } else if (Json.text(message, "method").equals(CANCELLED)
                && message.path("params") instanceof ObjectNode params) {
            Optional<Long> renamed = asked.entrySet().stream()
                    .filter(entry -> entry.getValue().equals(params.path("requestId")))
                    .map(Map.Entry::getKey)
                    .findAny();
            if (renamed.isEmpty()) return false;
            asked.remove(renamed.get());
            params.put("requestId", renamed.get());
        }
        return true;
    }

    /**
     * The request on whose stream a message should travel. Over stdio only progress says what it belongs to. Changes go
     * to the session's own stream, and the rest with the newest request.
     */
    private @Nullable Pending carrier(ObjectNode message) {
        if (!established) return null;
        Stream<Pending> open = pending().filter(request -> request.reply.open());
        String method = Json.text(message, "method");
        if (method.equals("notifications/progress")) {
            JsonNode token = message.path("params").path("progressToken");
            return open.filter(request -> request.progressToken.equals(token))
                    .findAny()
                    .orElse(null);
        }
        boolean change = method.endsWith("/list_changed") || method.endsWith("/updated");
        return change && watched() ? null : open.reduce((older, newer) -> newer).orElse(null);
    }

    /** A handshake cannot be cancelled, so a process that does not finish one is stopped. */
    @Override
    void abandon(Pending request) {
        if (established && replayId == 0) super.abandon(request);
        else stop("did not answer initialize");
    }

    @Override
    void stop(Failure failure) {
        super.stop(failure);
        replayId = 0;
        held.clear();
        asked.clear();
        unsent.clear();
    }

    @Override
    void close(String why) {
        super.close(why);
        if (stream != null) stream.endStream();
    }

    @Override
    boolean closed() {
        return super.closed() || (!established && initialize != null && !running());
    }

    @Override
    boolean watched() {
        return stream != null && stream.open();
    }
}
