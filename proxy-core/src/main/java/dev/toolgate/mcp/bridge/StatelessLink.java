package dev.toolgate.mcp.bridge;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An agent's 2026-07-28 requests, which may come from several clients at once. Each hears only what is about its own. */
final class StatelessLink extends ServerLink {
    private static final String SUBSCRIPTION = "io.modelcontextprotocol/subscriptionId";
    private static final String PROGRESS = "progressToken";

    /** The errors to which this revision gives an HTTP status. Clients tell a server's era by them. */
    private static final Map<Integer, Integer> STATUS =
            Map.of(-32700, 400, -32600, 400, -32601, 404, -32020, 400, -32021, 400, -32022, 400);

    /** Whether the process may still be working on a request that its client has left. */
    private boolean orphaned;

    StatelessLink(BridgeThreads host, McpServer server) {
        super(host, server);
    }

    @Override
    void fromClient(ObjectNode message, BridgeReply reply) {
        if (!message.has("method") || !message.has("id")) {
            // An id in a cancellation could be another client's. Here a client cancels by closing its stream.
            if (message.has("method") && !Json.text(message, "method").equals("notifications/cancelled"))
                write(message);
            reply.empty(202);
            return;
        }
        if (start()) orphaned = false;
        Pending request = expect(message, reply);
        if (message.path("params").path("_meta") instanceof ObjectNode meta && meta.has(PROGRESS))
            meta.put(PROGRESS, request.id);
        write(message);
        reply.onCancel(() -> host.run(() -> abandon(request)));
    }

    @Override
    @Nullable
    BridgeReply fromServer(ObjectNode message) {
        if (message.has("id")) {
            write(BridgeReply.error(message.path("id"), -32601, "A stateless client takes no requests"));
            return null;
        }
        if (!(message.path("params") instanceof ObjectNode params)) return null;
        if (Json.text(message, "method").equals("notifications/cancelled")) {
            Pending ended = pending(params.path("requestId"));
            if (ended != null && ended.subscribes() && forget(ended)) ended.reply.endStream();
            return null;
        }
        Pending request = addressee(params);
        return request == null ? null : tell(request, message);
    }

    /** Finds whom a notification is for, and puts that client's own names back into it. */
    private @Nullable Pending addressee(ObjectNode params) {
        if (params.path("_meta") instanceof ObjectNode meta && meta.has(SUBSCRIPTION)) {
            Pending request = pending(meta.path(SUBSCRIPTION));
            if (request != null) meta.set(SUBSCRIPTION, request.clientId);
            return request;
        }
        if (params.has(PROGRESS)) {
            Pending request = pending(params.path(PROGRESS));
            if (request == null || request.progressToken.isMissingNode()) return null;
            params.set(PROGRESS, request.progressToken);
            return request;
        }
        // A log message does not say which request it is about, so it is passed on only if there can be just one.
        List<Pending> candidates =
                pending().filter(request -> !request.subscribes()).limit(2).toList();
        return candidates.size() == 1 && !orphaned ? candidates.get(0) : null;
    }

    @Override
    void abandon(Pending request) {
        orphaned |= !request.subscribes() && pending().anyMatch(request::equals);
        super.abandon(request);
    }

    @Override
    void answered(Pending request, ObjectNode answer) {
        if (answer.path("result").path("_meta") instanceof ObjectNode meta && meta.has(SUBSCRIPTION))
            meta.set(SUBSCRIPTION, request.clientId);
        request.reply.answer(
                STATUS.getOrDefault(answer.path("error").path("code").asInt(), 200), answer);
    }
}
