package dev.toolgate.mcp;

import static java.util.Objects.requireNonNull;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.judge.Holds;
import dev.toolgate.policy.Decision;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.McpStore;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.SharedState;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** Takes an authenticated request through the session check, policy, scan and rate limit to its server. */
public final class McpGateway implements AutoCloseable {
    static final int LARGE = 32 * 1024;

    private final McpStore store;
    private final ServerConnections servers;
    private final Supplier<XnioIoThread> anyThread;
    private final RateLimits rateLimits;
    private final PendingCalls pending;
    private volatile boolean draining;

    public McpGateway(
            McpStore store,
            RateLimits rateLimits,
            SharedState state,
            UpstreamClient client,
            Supplier<XnioIoThread> anyThread) {
        this.rateLimits = rateLimits;
        this.store = store;
        this.servers = new ServerConnections(client, anyThread);
        this.pending = new PendingCalls(state);
        this.anyThread = anyThread;
    }

    /** Completes, on the request's own thread, once it is answered or on its way. */
    public CompletableFuture<Void> serve(McpRequest request, byte[] body) {
        if (body.length <= LARGE) return read(request, body).get();
        return CompletableFuture.supplyAsync(
                        () -> read(request, body), request.judge().workers())
                .whenCompleteAsync((rest, failed) -> {}, request.reply().thread())
                .thenCompose(Supplier::get);
    }

    /** On any thread. Gives what is left to do on the request's own. */
    private Supplier<CompletableFuture<Void>> read(McpRequest request, byte[] body) {
        try {
            RpcMessage message =
                    request.method().equals(Methods.POST) ? RpcMessage.read(body, request.headers()) : RpcMessage.NONE;
            return () -> serve(request, body, message);
        } catch (RpcMessage.Invalid invalid) {
            return () -> {
                request.reply().answer(StatusCodes.BAD_REQUEST, invalid.response);
                return CompletableFuture.completedFuture(null);
            };
        }
    }

    private CompletableFuture<Void> serve(McpRequest request, byte[] body, RpcMessage message) {
        SessionIds sessions = new SessionIds(store, request.server().name(), request.owner());
        String session = request.headers().getFirst(SessionIds.HEADER);
        if (session != null) {
            String id = sessions.opened(session);
            if (id == null)
                throw Reason.UNKNOWN_SESSION.because("This agent has no such session; initialize a new one");
            request.headers().put(SessionIds.HEADER, id);
        }
        Outbound outbound = ServerConnections.outbound(
                request.server(),
                request.method(),
                request.headers(),
                request.method().equals(Methods.POST) ? body : new byte[0],
                request.query());
        Runnable forward = () -> forward(request, message, sessions, outbound);
        if (!message.isCall()) {
            message.cancels().forEach(id -> pending.cancel(request, id));
            if (request.method().equals(Methods.DELETE)) pending.endSession(request);
            forward.run();
            return CompletableFuture.completedFuture(null);
        }
        Holds holds = request.judge().holds();
        return pending.during(
                        request,
                        message.id(),
                        () -> request.judge()
                                .decide(
                                        Origin.CALL,
                                        List.of(message.call()),
                                        body.length > LARGE,
                                        () -> objection(request, message),
                                        () -> request.reply().whenLeft(holds::abandon)))
                .thenAcceptAsync(
                        decision -> {
                            if (!decision.verdict().letsThrough()) {
                                holds.abandon();
                                refuse(request, message, requireNonNull(decision.message()));
                            } else if (holds.deliver()) forward.run();
                            else refuse(request, message, "The call was cancelled, and did not run.");
                        },
                        request.reply().thread());
    }

    /** Asked only for a call that policy lets through; and the allowance is touched only if the scan does too. */
    private @Nullable Decision objection(McpRequest request, RpcMessage message) {
        McpServer server = request.server();
        String flag = server.scan() == McpServer.Scan.ENFORCE ? store.flag(server, message.toolName()) : null;
        if (flag != null)
            return Decision.refusal(
                    Decision.Cause.SCAN,
                    "Tool '" + message.toolName() + "' is held until an operator accepts it: " + flag);
        String exceeded = rateLimits.take(server, request.context(), System.currentTimeMillis());
        return exceeded == null ? null : Decision.refusal(Decision.Cause.RATE_LIMIT, exceeded);
    }

    private static void refuse(McpRequest request, RpcMessage message, String reason) {
        if (message.awaitsResponse())
            request.reply().answer(StatusCodes.OK, message.refusal(reason, request.headers()));
        else request.reply().answer(StatusCodes.BAD_REQUEST, RpcErrors.of(Reason.POLICY_DENIED.because(reason)));
    }

    private void forward(McpRequest request, RpcMessage message, SessionIds sessions, Outbound outbound) {
        String process = request.context().verified()
                ? request.owner()
                : "keyless/" + request.context().agent();
        Sender sender =
                servers.sender(request.server(), process, request.reply().thread());
        new McpRelay(request, message, sessions, store, () -> draining).start(sender, outbound);
    }

    /** Connects to a server and lists its tools, which reach the store as any listing does. */
    public CompletableFuture<Void> probe(McpServer server) {
        XnioIoThread thread = anyThread.get();
        return CompletableFuture.completedFuture(server)
                .thenComposeAsync(
                        asked -> new Probe(asked, servers.sender(asked, "probe", thread), thread, store).run(), thread)
                .handle((done, failed) -> {
                    store.answered(
                            server, failed == null ? null : Failure.from(failed).getMessage());
                    return null;
                });
    }

    /** Ends the streams that only listen, which would otherwise hold up a stop. */
    public void drain() {
        draining = true;
    }

    @Override
    public void close() {
        servers.close();
    }
}
