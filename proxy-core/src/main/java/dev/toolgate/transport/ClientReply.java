package dev.toolgate.transport;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.protocol.http.HttpServerConnection;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.ImmediatePooledByteBuffer;
import io.undertow.util.StatusCodes;
import io.undertow.util.WorkerUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;
import org.xnio.XnioIoThread;
import org.xnio.conduits.StreamSourceConduit;

/**
 * The response to one client: its head goes out with the first bytes, and a client that leaves is noticed.
 *
 * <pre>
 * UNSENT --send--> STREAMING --finish--> FINISHED
 *    `------------finish or answer----------^
 * any state --abort, or the client leaves or stalls--> DROPPED
 * </pre>
 */
public final class ClientReply {
    /** What the source of the reply hears of the client. */
    public interface Watcher {
        /** Some of the backlog was written. */
        void drained();

        /** Called at intervals while the reply is open. */
        void idle(long silentNanos);

        void left();
    }

    private enum State {
        /** The head can still be changed. */
        UNSENT,
        STREAMING,
        /** The last bytes are queued, and may not have left yet. */
        FINISHED,
        DROPPED
    }

    private static final int HIGH_WATER = 64 * 1024;

    private final HttpServerExchange exchange;
    private final long tickMillis;
    private final long stallNanos;
    private @Nullable Watcher watcher;
    private @Nullable ChannelWriter outbox;
    private XnioExecutor.@Nullable Key tick;
    private long lastWrite = System.nanoTime();
    private @Nullable Reason failure;
    private boolean pipelined;
    private State state = State.UNSENT;

    /** A client that takes nothing for {@code stall} is dropped. */
    public ClientReply(HttpServerExchange exchange, Duration keepAlive, Duration stall) {
        this.exchange = exchange;
        this.tickMillis = Math.min(1000, keepAlive.toMillis());
        this.stallNanos = stall.toNanos();
    }

    public XnioIoThread thread() {
        return exchange.getIoThread();
    }

    /** Takes effect until the first bytes are sent. */
    public HeaderMap headers() {
        return exchange.getResponseHeaders();
    }

    public void watch(Watcher watcher) {
        this.watcher = watcher;
        if (tick != null) return;
        schedule();
        keepSocketPolled();
    }

    /** Undertow takes a socket out of the poll set for the length of a reply, which costs two system calls for each. */
    private void keepSocketPolled() {
        if (!(exchange.getConnection() instanceof HttpServerConnection connection)
                || isOver()
                || !exchange.isRequestComplete()
                || connection.getSslSession() != null
                || connection.getExtraBytes() != null) return;
        StreamSourceConduit socket = connection.getOriginalSourceConduit();
        connection.getChannel().getSourceChannel().setReadListener(ready -> socket.suspendReads());
        socket.resumeReads();
    }

    /** For a request that only waits, where nothing else would notice. May be called on any thread. */
    public void whenLeft(Runnable onLeft) {
        thread().execute(() -> watch(new Watcher() {
            @Override
            public void drained() {}

            @Override
            public void idle(long silentNanos) {}

            @Override
            public void left() {
                onLeft.run();
            }
        }));
    }

    /** Runs a task on the reply's thread, once the watcher knows whether the client is still there. */
    public void runAfterLook(Runnable task) {
        thread().execute(() -> {
            if (!isOver() && hasLeft()) lost();
            task.run();
        });
    }

    /** Takes the status and the end-to-end headers of a provider's reply. */
    public void copyHead(int status, HeaderMap from) {
        if (hasBegun()) return;
        exchange.setStatusCode(status);
        EndToEnd.copy(from, headers());
    }

    /** Says why the reply is about to end in an error, which a stream's status cannot. */
    public void noteFailure(Reason reason) {
        if (!isOver()) failure = reason;
    }

    public @Nullable Reason failure() {
        return failure;
    }

    public boolean hasBegun() {
        return state != State.UNSENT;
    }

    private boolean isOver() {
        return state == State.FINISHED || state == State.DROPPED;
    }

    /** Whether the source should pause until {@link Watcher#drained}. */
    public boolean isBackedUp() {
        return outbox != null && outbox.backlog() > HIGH_WATER;
    }

    public void send(byte[] bytes) {
        if (isOver()) return;
        state = State.STREAMING;
        write(bytes, false);
    }

    public void finish(byte[] last) {
        if (isOver()) return;
        if (state == State.UNSENT) exchange.setResponseContentLength(last.length);
        state = State.FINISHED;
        write(last, true);
        if (tick == null) schedule();
    }

    /** Answers with Toolgate's own JSON in place of whatever was about to be sent. Too late for that, it hangs up. */
    public void answer(int status, JsonNode body) {
        answer(status, Map.of(), body);
    }

    public void answer(int status, Map<String, String> own, JsonNode body) {
        if (isOver()) return;
        if (hasBegun()) {
            abort();
            return;
        }
        for (HttpString name : List.copyOf(headers().getHeaderNames())) {
            if (!EndToEnd.isOwn(name)) headers().remove(name);
        }
        exchange.setStatusCode(status);
        headers().put(Headers.CONTENT_TYPE, "application/json");
        own.forEach((name, value) -> headers().put(new HttpString(name), value));
        if (status == StatusCodes.SERVICE_UNAVAILABLE) headers().put(Headers.RETRY_AFTER, 2);
        if (status == StatusCodes.UNAUTHORIZED) headers().put(Headers.WWW_AUTHENTICATE, "Bearer realm=\"toolgate\"");
        byte[] bytes = Json.bytes(body);
        if (exchange.isRequestComplete()) {
            finish(bytes);
            return;
        }
        // The sender also drains the rest of the request, which a client may insist on sending before it reads.
        state = State.FINISHED;
        tick = WorkerUtils.executeAfter(thread(), this::abort, stallNanos / 1_000_000, TimeUnit.MILLISECONDS);
        exchange.addExchangeCompleteListener((done, next) -> {
            cancelTick();
            next.proceed();
        });
        exchange.getResponseSender().send(ByteBuffer.wrap(bytes));
    }

    /** Drops the connection, so that the client cannot take a broken reply for a whole one. */
    public void abort() {
        state = State.DROPPED;
        if (outbox != null) outbox.flush();
        cancelTick();
        IoUtils.safeClose(exchange.getConnection());
    }

    private void write(byte[] bytes, boolean last) {
        if (outbox == null) outbox = new ChannelWriter(exchange.getResponseChannel(), this::progressed, e -> lost());
        if (outbox.backlog() == 0) lastWrite = System.nanoTime();
        outbox.write(bytes, last);
    }

    private void progressed() {
        lastWrite = System.nanoTime();
        if (requireNonNull(outbox).isDone()) cancelTick();
        else if (watcher != null && !isOver()) watcher.drained();
    }

    private void lost() {
        boolean tell = !isOver();
        abort();
        if (tell && watcher != null) watcher.left();
    }

    private void schedule() {
        tick = WorkerUtils.executeAfter(thread(), this::onTick, tickMillis, TimeUnit.MILLISECONDS);
    }

    private void cancelTick() {
        if (tick != null) tick.remove();
    }

    private void onTick() {
        if (outbox != null && outbox.isDone()) return;
        long silent = System.nanoTime() - lastWrite;
        if (hasLeft() || (outbox != null && outbox.backlog() > 0 && silent > stallNanos)) {
            lost();
            return;
        }
        schedule();
        if (watcher != null && !isOver() && (outbox == null || outbox.backlog() == 0)) watcher.idle(silent);
    }

    /** Undertow does not read while it answers, so only a look at the socket shows that the client has gone. */
    private boolean hasLeft() {
        if (!exchange.getConnection().isOpen()) return true;
        if (pipelined || !(exchange.getConnection() instanceof HttpServerConnection connection)) return false;
        ByteBuffer next = ByteBuffer.allocate(1);
        try {
            if (connection.getExtraBytes() != null) return false;
            int read = connection.getOriginalSourceConduit().read(next);
            pipelined = read > 0;
            if (pipelined) connection.setExtraBytes(new ImmediatePooledByteBuffer(next.flip()));
            return read < 0;
        } catch (IOException e) {
            return true;
        }
    }
}
