package dev.toolgate.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.StatusCodes;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;

/** Answers {@code /healthz} and {@code /readyz} from memory, the same on each listener that it stands before. */
public final class Health {
    enum Phase {
        STARTING,
        READY,
        DRAINING
    }

    private final BooleanSupplier databaseUp;
    private volatile Phase phase = Phase.STARTING;
    private volatile List<Thread> vital = List.of();

    /** The supplier is not asked until the proxy has started, and may not block. */
    public Health(BooleanSupplier databaseUp) {
        this.databaseUp = databaseUp;
    }

    /** The node is not alive without each of these. */
    void watch(List<Thread> threads) {
        vital = threads;
    }

    private boolean lostAThread() {
        return phase == Phase.READY && !vital.stream().allMatch(Thread::isAlive);
    }

    boolean isDraining() {
        return phase == Phase.DRAINING;
    }

    void enter(Phase next) {
        phase = next;
    }

    public HttpHandler before(HttpHandler next) {
        return exchange -> {
            switch (exchange.getRequestPath()) {
                case "/healthz" -> answerAlive(exchange, phase);
                case "/readyz" -> answerReady(exchange, phase);
                default -> next.handleRequest(exchange);
            }
        };
    }

    /** A draining node is alive: a supervisor that killed it would cut its streams. */
    private void answerAlive(HttpServerExchange exchange, Phase now) {
        String status = now == Phase.STARTING ? "starting" : lostAThread() ? "a thread has died" : "ok";
        answer(exchange, status.equals("ok"), Json.object().put("status", status));
    }

    /** A node without its database still enforces, and all nodes lose it at once, so it stays ready. */
    private void answerReady(HttpServerExchange exchange, Phase now) {
        ObjectNode body = Json.object().put("status", now.name().toLowerCase(Locale.ROOT));
        if (now != Phase.STARTING) body.put("database", databaseUp.getAsBoolean() ? "up" : "down");
        answer(exchange, now == Phase.READY && !lostAThread(), body);
    }

    private static void answer(HttpServerExchange exchange, boolean well, ObjectNode body) {
        RequestDispatcher.giveRequestId(exchange);
        exchange.setStatusCode(well ? StatusCodes.OK : StatusCodes.SERVICE_UNAVAILABLE);
        exchange.getResponseHeaders()
                .put(Headers.CONTENT_TYPE, "application/json")
                .put(Headers.CACHE_CONTROL, "no-store");
        exchange.getResponseSender().send(body.toString());
    }
}
