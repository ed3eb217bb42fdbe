package dev.toolgate.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import dev.toolgate.judge.Holds;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.spi.SharedState;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The calls that the gateway has taken and not yet passed on. It is their receiver, so one that its client cancels, or
 * whose session ends, never reaches the server. A cancellation that comes to another node is found when the call is
 * about to leave.
 */
final class PendingCalls {
    private static final String CANCELLED = "cancelled";

    private record Pending(String session, JsonNode id, Holds holds) {}

    /** As many as there are open requests. */
    private final Set<Pending> pending = ConcurrentHashMap.newKeySet();

    private final SharedState state;

    PendingCalls(SharedState state) {
        this.state = state;
    }

    /** Completes as the decision does, once the call's holds know of any cancellation. */
    <T> CompletableFuture<T> during(McpRequest request, JsonNode id, Supplier<CompletableFuture<T>> deciding) {
        Holds holds = request.judge().holds();
        Pending call = new Pending(sessionOf(request), id, holds);
        long since = System.currentTimeMillis();
        pending.add(call);
        return CompletableFuture.completedFuture(deciding)
                .thenCompose(Supplier::get)
                .thenCompose(decision -> !holds.hasAsked()
                        ? CompletableFuture.completedFuture(decision)
                        : state.find(key(request, id)).thenApply(entry -> {
                            if (entry.get(CANCELLED).asLong() >= since) holds.abandon();
                            return decision;
                        }))
                .whenComplete((decision, failed) -> pending.remove(call));
    }

    void cancel(McpRequest request, JsonNode id) {
        if (!abandon(request, id::equals))
            state.local(key(request, id)).put(CANCELLED, LongNode.valueOf(System.currentTimeMillis()));
    }

    void endSession(McpRequest request) {
        abandon(request, id -> true);
    }

    private boolean abandon(McpRequest request, Predicate<JsonNode> ids) {
        String session = sessionOf(request);
        List<Pending> found = pending.stream()
                .filter(call -> call.session().equals(session) && ids.test(call.id()))
                .toList();
        found.forEach(call -> call.holds().abandon());
        return !found.isEmpty();
    }

    private static String sessionOf(McpRequest request) {
        return String.join(
                "\n",
                request.server().name(),
                request.owner(),
                request.context().agent(),
                String.valueOf(request.headers().getFirst(SessionIds.HEADER)));
    }

    /** A session's id is half of a credential, so only a hash of it is stored. */
    private static SharedState.Key key(McpRequest request, JsonNode id) {
        return new SharedState.Key(
                request.context().tenant(), "mcp-call/" + Agents.hash(sessionOf(request) + "\n" + id));
    }
}
