package dev.toolgate.server;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.mcp.RpcErrors;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.spi.RequestLog;
import dev.toolgate.transport.BodyBudget;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.RequestReader;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.SameThreadExecutor;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes each request: finds its route, identifies the caller, reads the body and hands it on. */
final class RequestDispatcher implements HttpHandler {
    private static final HttpString REQUEST_ID = new HttpString("X-Toolgate-Request-Id");

    /** For a client that left before its reply began, as nginx has it. */
    private static final int CLIENT_LEFT = 499;

    private final ProxySettings settings;
    private final Supplier<Snapshot> snapshots;
    private final ModelProxy models;
    private final McpProxy mcp;
    private final HookProxy hooks;
    private final Executor workers;
    private final CallerCheck identifier;
    private final RequestLog counts;
    private final BodyBudget bodies;

    RequestDispatcher(
            ProxySettings settings,
            Supplier<Snapshot> snapshots,
            ModelProxy models,
            McpProxy mcp,
            HookProxy hooks,
            Executor workers,
            BodyBudget bodies,
            RequestLog counts) {
        this.bodies = bodies;
        this.hooks = hooks;
        this.settings = settings;
        this.snapshots = snapshots;
        this.models = models;
        this.mcp = mcp;
        this.workers = workers;
        this.counts = counts;
        this.identifier = new CallerCheck(settings);
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) {
        // Undertow would end the exchange when this returns, unless it is dispatched; it stays on this thread.
        exchange.dispatch(SameThreadExecutor.INSTANCE, () -> serve(exchange, false));
    }

    /** For a node that is stopping. The connection is closed, so that the client's next try can reach another. */
    void turnAway(HttpServerExchange exchange) {
        exchange.setPersistent(false).dispatch(SameThreadExecutor.INSTANCE, () -> serve(exchange, true));
    }

    private void serve(HttpServerExchange exchange, boolean stopping) {
        ClientReply reply = new ClientReply(exchange, settings.keepAlive(), settings.upstreamTimeout());
        String requestId = giveRequestId(exchange);
        boolean hook = HookProxy.takes(exchange);
        boolean toServer = McpProxy.takes(exchange);
        Route route = hook || toServer ? null : Routes.find(exchange);
        BodyBudget.Share share = bodies.share();
        follow(exchange, route != null ? route.label() : hook ? "hook" : "mcp", reply, share);
        Consumer<Throwable> refuse = thrown -> {
            if (hook) {
                HookProxy.refuse(exchange, reply, thrown);
                return;
            }
            Failure failure = Failure.from(thrown);
            reply.noteFailure(failure.reason());
            if (route == null) reply.answer(failure.reason().status(), RpcErrors.of(failure));
            else
                reply.answer(
                        failure.reason().status(),
                        route.format().errorHeaders(failure),
                        route.format().error(failure));
        };
        try {
            if (stopping) throw Reason.OVERLOADED.because("Toolgate is stopping; try again");
            refuseUnserved(exchange, route);
            Snapshot snapshot = snapshots.get();
            Caller caller = identifier.identify(
                    exchange,
                    snapshot,
                    toServer ? McpProxy.servesKeyless(exchange, snapshot) : identifier.servesKeyless(exchange));
            Incoming incoming = new Incoming(exchange, reply, requestId, snapshot, caller, refuse);
            // Only a retry needs the body once the reply has begun.
            if (!caller.tenant().evaluator().hasRetry()) exchange.addResponseCommitListener(begun -> share.release());
            RequestReader.read(exchange, share, settings.maxRequestBytes(), settings.upstreamTimeout(), workers)
                    .thenCompose(body -> route != null
                            ? models.serve(incoming, route, body)
                            : hook ? hooks.serve(incoming, body) : mcp.serve(incoming, body))
                    .exceptionally(failed -> {
                        refuse.accept(failed);
                        return null;
                    });
        } catch (RuntimeException e) {
            refuse.accept(e);
        }
    }

    /** A request has ended once its reply is written or its connection is lost. */
    private void follow(HttpServerExchange exchange, String route, ClientReply reply, BodyBudget.Share share) {
        long start = System.nanoTime();
        counts.began();
        exchange.addExchangeCompleteListener((ended, next) -> {
            share.release();
            counts.ended(
                    route,
                    ended.isResponseStarted() ? ended.getStatusCode() : CLIENT_LEFT,
                    System.nanoTime() - start,
                    reply.failure());
            next.proceed();
        });
    }

    static String giveRequestId(HttpServerExchange exchange) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        String requestId = new UUID(random.nextLong(), random.nextLong()).toString();
        exchange.getResponseHeaders().put(REQUEST_ID, requestId);
        return requestId;
    }

    private static void refuseUnserved(HttpServerExchange exchange, @Nullable Route route) {
        if ("websocket".equalsIgnoreCase(exchange.getRequestHeaders().getFirst(Headers.UPGRADE))) {
            throw Reason.WEBSOCKET_REFUSED.because("Toolgate does not carry WebSockets: use HTTP");
        }
        if (route != null && route.kind() == Route.Kind.REFUSED) {
            throw Reason.UNKNOWN_ROUTE.because(
                    "Toolgate does not serve " + exchange.getRequestMethod() + " " + exchange.getRequestPath()
                            + ". It passes on only the routes on which it can judge every tool call");
        }
    }
}
