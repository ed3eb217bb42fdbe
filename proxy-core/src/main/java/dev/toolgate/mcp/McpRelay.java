package dev.toolgate.mcp;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Tool;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.guard.sensitive.ResultMasker;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.McpStore;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.ReplyListener;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.FrameWriter;
import dev.toolgate.wire.Framing;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes a server's reply on, message by message. Tool lists are scanned and filtered; whatever goes wrong becomes a
 * JSON-RPC error.
 *
 * <pre>
 * AWAITING --an event stream--> STREAMING --.
 *    |------any other success--> GATHERING --+--the reply ends, fails or times out, or the client leaves--> OVER
 *    `------an error status----> REFUSED ----'
 * </pre>
 */
final class McpRelay implements ReplyListener, ClientReply.Watcher {
    private static final int MAX_MESSAGE_BYTES = 64 << 20;

    private enum State {
        AWAITING,
        STREAMING,
        GATHERING,
        REFUSED,
        OVER
    }

    private final McpRequest request;
    private final RpcMessage message;
    private final SessionIds sessions;
    private final McpStore store;
    private final BooleanSupplier draining;
    private final McpServer server;
    private final ClientReply client;
    private final FrameReader frames = new FrameReader(MAX_MESSAGE_BYTES);
    private @Nullable FrameWriter writer;
    private @Nullable Flow flow;
    private long lastHeard = System.nanoTime();
    private int status;
    private State state = State.AWAITING;
    private boolean resumable;
    private boolean answered;
    /** While a worker reads the frames, the server is paused, and what it had already sent waits here. */
    private @Nullable Deque<Runnable> behindWorker;

    private boolean ended;

    McpRelay(McpRequest request, RpcMessage message, SessionIds sessions, McpStore store, BooleanSupplier draining) {
        this.request = request;
        this.message = message;
        this.sessions = sessions;
        this.store = store;
        this.draining = draining;
        this.server = request.server();
        this.client = request.reply();
    }

    void start(Sender sender, Outbound outbound) {
        client.watch(this);
        flow = sender.send(outbound, this);
    }

    @Override
    public void head(int status, HeaderMap headers) {
        this.status = status;
        // A redirect would lead the client round the gateway, and a 401 for Toolgate's credential would make it
        // doubt its own key.
        if (status / 100 == 3 || (status == StatusCodes.UNAUTHORIZED && !request.bringsOwnToken())) {
            fail(Reason.UPSTREAM_UNREADABLE.because(
                    server.label() + " answered " + status + "; check its url and headers"));
            return;
        }
        String session = headers.getFirst(SessionIds.HEADER);
        if (session != null) headers.put(SessionIds.HEADER, sessions.signed(session));
        client.copyHead(status, headers);
        boolean events =
                Framing.announcedBy(headers.getFirst(Headers.CONTENT_TYPE)).isStream();
        state = status >= 400 ? State.REFUSED : events ? State.STREAMING : State.GATHERING;
        if (state == State.STREAMING) client.send(new byte[0]);
    }

    @Override
    public void data(byte[] bytes) {
        if (behindWorker != null) {
            behindWorker.add(() -> data(bytes));
            return;
        }
        lastHeard = System.nanoTime();
        frames.add(bytes);
        if (state == State.STREAMING) {
            pass(() -> {
                if (writer != null) client.send(writer.take());
                drained();
            });
        } else if (frames.waitingBytes() > MAX_MESSAGE_BYTES) {
            fail(Reason.UPSTREAM_UNREADABLE.because(
                    server.label() + " sent a message of more than " + MAX_MESSAGE_BYTES + " bytes"));
        }
    }

    @Override
    public void end() {
        ended = true;
        if (behindWorker != null) {
            behindWorker.add(this::end);
            return;
        }
        frames.end();
        if (state == State.REFUSED) {
            passError(frames.rest());
        } else if (state == State.GATHERING
                && !message.awaitsResponse()
                && !message.batch()
                && !request.method().equals(Methods.GET)) {
            finish(frames.rest());
        } else pass(this::conclude);
    }

    private void conclude() {
        // A stdio server's reply ends without a response only when the request was cancelled.
        boolean overHttp = server.address() instanceof McpServer.Http;
        if (message.awaitsResponse() && !answered && !resumable && overHttp)
            fail(Reason.UPSTREAM_BROKE_OFF.because(server.label() + " ended its reply without a response"));
        else finish(writer == null ? new byte[0] : writer.take());
    }

    /** A client tells eras, lost sessions and stale tokens by the 4xx status and its headers, so those stay, whatever the body. */
    private void passError(byte[] body) {
        JsonNode json = Json.tryRead(body);
        Failure failure = Reason.UPSTREAM_UNREADABLE.because(server.label() + " answered " + status);
        if (json != null && json.has("jsonrpc") && json.has("error")) finish(body);
        else if (status >= 500) fail(failure);
        else if (body.length == 0 && !message.awaitsResponse()) finish(body);
        else {
            state = State.OVER;
            client.headers().put(Headers.CONTENT_TYPE, "application/json").remove(Headers.CONTENT_ENCODING);
            client.finish(Json.bytes(RpcErrors.of(message.id(), failure)));
        }
    }

    /** Reads the frames that have come, and goes on unless they are nonsense. A large one, or a listing to scan, is a worker's. */
    private void pass(Runnable then) {
        if (frames.waitingBytes() <= McpGateway.LARGE && !message.method().equals("tools/list")) {
            passed(read(), then);
            return;
        }
        Deque<Runnable> behind = new ArrayDeque<>();
        behindWorker = behind;
        drained();
        var unused = CompletableFuture.completedFuture(this)
                .thenApplyAsync(McpRelay::read, request.judge().workers())
                .whenCompleteAsync(
                        (sound, failed) -> {
                            behindWorker = null;
                            if (failed != null) fail(Failure.from(failed));
                            else if (state != State.OVER) passed(sound, then);
                            for (Runnable step : behind) {
                                if (state != State.OVER) step.run();
                            }
                        },
                        client.thread());
    }

    private void passed(boolean sound, Runnable then) {
        if (sound) then.run();
        else fail(Reason.UPSTREAM_UNREADABLE.because(server.label() + " sent something that is not JSON-RPC"));
    }

    private boolean read() {
        try {
            for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
                if (writer == null)
                    writer = new FrameWriter(
                            state == State.STREAMING
                                    ? Framing.SSE
                                    : requireNonNullElse(frames.framing(), Framing.WHOLE));
                resumable |= frame.hasId();
                if (frame.hasJson()) look(frame);
                writer.write(frame);
            }
            return true;
        } catch (Failure unreadable) {
            return false;
        }
    }

    private void look(Frame frame) {
        ObjectNode json = frame.json();
        if (!json.has("jsonrpc")) throw FrameReader.unreadable("it is not JSON-RPC");
        answered |= json.has("error")
                || (json.has("result")
                        && json.path("id").asText().equals(message.id().asText()));
        // A resumed stream or a batch may hold a listing too.
        boolean mayList = message.method().isEmpty() || message.method().equals("tools/list");
        if (mayList
                && json.get("result") instanceof ObjectNode result
                && result.path("tools").isArray()
                && filter(result)) frame.markChanged();
        // A resumed stream, a batch and a task's result may each hold what a tool returned.
        if (message.method().matches("|tools/call|tasks/.*|resources/read") && mask(json)) frame.markChanged();
    }

    private boolean mask(ObjectNode response) {
        Set<SensitiveKind> kinds = request.judge().masks();
        if (kinds.isEmpty()) return false;
        var masker = new ResultMasker(kinds);
        masker.mask(response, "error");
        if (response.get("result") instanceof ObjectNode result)
            List.of("content", "structuredContent", "contents", "result").forEach(field -> masker.mask(result, field));
        if (masker.count() > 0) request.judge().note(TurnNote.ofMasked(masker.count()));
        return masker.count() > 0;
    }

    private boolean filter(ObjectNode result) {
        if (Json.repeatsKey(result, Set.of())) throw FrameReader.unreadable("it repeats a key");
        store.listed(server, Json.objects(result.get("tools")));
        boolean enforcing = server.scan() == McpServer.Scan.ENFORCE;
        boolean removed = Json.removeIf(result.get("tools"), tool -> {
            String name = Json.text(tool, "name");
            return (enforcing && store.flag(server, name) != null)
                    || (server.hideDeniedTools() && request.judge().stripper().hides(Tool.function(name)));
        });
        // Even a list that lost nothing is this agent's own.
        boolean personal = (removed || server.hideDeniedTools()) && message.isStateless(request.headers());
        if (personal) result.put("cacheScope", "private");
        return removed || personal;
    }

    private void finish(byte[] last) {
        state = State.OVER;
        store.answered(server, null);
        client.finish(last);
    }

    @Override
    public void fail(Failure failure) {
        if (state == State.OVER) return;
        if (behindWorker != null) {
            ended = true;
            behindWorker.add(() -> fail(failure));
            return;
        }
        boolean streaming = state == State.STREAMING;
        left();
        boolean listening = streaming && !message.awaitsResponse();
        if (!listening) store.answered(server, failure.getMessage());
        if (!listening) client.noteFailure(failure.reason());
        ObjectNode error = RpcErrors.of(message.id(), failure);
        if (!streaming) {
            // With a 200, SDKs hand the error itself to their caller.
            client.answer(
                    message.awaitsResponse() ? StatusCodes.OK : failure.reason().status(), error);
            return;
        }
        FrameWriter out = writer != null ? writer : new FrameWriter(Framing.SSE);
        if (!listening && !answered) out.write(Frame.named("message", error));
        client.finish(out.take());
    }

    @Override
    public void drained() {
        if (flow != null && !ended) flow.pause(behindWorker != null || client.isBackedUp());
    }

    @Override
    public void idle(long silentNanos) {
        boolean listening =
                request.method().equals(Methods.GET) || message.method().equals("subscriptions/listen");
        Duration timeout = server.timeout();
        if (listening && state == State.STREAMING && draining.getAsBoolean()) {
            left();
            client.finish(new byte[0]);
        } else if (!listening && timeout != null && System.nanoTime() - lastHeard > timeout.toNanos()) {
            fail(Reason.UPSTREAM_TIMEOUT.because(
                    server.label() + " was silent for " + timeout.toSeconds() + " seconds"));
        }
    }

    @Override
    public void left() {
        state = State.OVER;
        if (flow != null) flow.cancel();
    }
}
