package dev.toolgate.http;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.RequestReader;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.SameThreadExecutor;
import io.undertow.util.StatusCodes;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes each request: finds its route, identifies the caller, reads the body and hands it on. */
final class FrontDoor implements HttpHandler {
    private static final HttpString REQUEST_ID = new HttpString("X-Toolgate-Request-Id");

    private final ProxySettings settings;
    private final Supplier<Snapshot> snapshots;
    private final Identifier identifier;
    private final ModelProxy models;
    private final Executor workers;

    FrontDoor(ProxySettings settings, Supplier<Snapshot> snapshots, ModelProxy models, Executor workers) {
        this.settings = settings;
        this.snapshots = snapshots;
        this.identifier = new Identifier(settings);
        this.models = models;
        this.workers = workers;
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) {
        // Undertow would end the exchange when this returns, unless it is dispatched; it stays on this thread.
        exchange.dispatch(SameThreadExecutor.INSTANCE, () -> serve(exchange));
    }

    private void serve(HttpServerExchange exchange) {
        ClientReply reply = new ClientReply(exchange, settings.keepAlive(), settings.upstreamTimeout());
        ThreadLocalRandom random = ThreadLocalRandom.current();
        String requestId = new UUID(random.nextLong(), random.nextLong()).toString();
        reply.headers().put(REQUEST_ID, requestId);
        if (exchange.getRequestPath().equals("/healthz")) {
            reply.answer(StatusCodes.OK, Json.object().put("status", "ok"));
            return;
        }
        Route route = Routes.find(exchange);
        Consumer<Throwable> refuse = thrown -> {
            Failure failure = Failure.from(thrown);
            reply.answer(failure.reason().status(), route.format().error(failure));
        };
        try {
            if ("websocket".equalsIgnoreCase(exchange.getRequestHeaders().getFirst(Headers.UPGRADE))) {
                throw Reason.WEBSOCKET_REFUSED.because("Toolgate does not carry WebSockets: use HTTP");
            }
            if (route.kind() == Route.Kind.REFUSED) {
                throw Reason.UNKNOWN_ROUTE.because(
                        "Toolgate does not serve " + exchange.getRequestMethod() + " " + exchange.getRequestPath());
            }
            Snapshot snapshot = snapshots.get();
            Incoming incoming =
                    new Incoming(exchange, reply, requestId, snapshot, identifier.identify(exchange, snapshot), refuse);
            RequestReader.read(exchange, settings.maxRequestBytes(), workers)
                    .thenCompose(body -> models.serve(incoming, route, body))
                    .exceptionally(failed -> {
                        refuse.accept(failed);
                        return null;
                    });
        } catch (RuntimeException e) {
            refuse.accept(e);
        }
    }
}
