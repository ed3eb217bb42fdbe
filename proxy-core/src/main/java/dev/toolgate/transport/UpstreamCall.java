package dev.toolgate.transport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.failure.Reason;
import io.undertow.client.ClientConnection;
import io.undertow.client.ClientExchange;
import io.undertow.client.ClientRequest;
import io.undertow.connector.PooledByteBuffer;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.WorkerUtils;
import java.io.EOFException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.zip.DataFormatException;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;
import org.xnio.XnioIoThread;
import org.xnio.channels.StreamSourceChannel;

/** One request and its reply, on one connection. */
final class UpstreamCall implements Flow {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(20);

    /** So that one fast peer cannot keep the thread from the others. */
    private static final int READS_PER_TURN = 16;

    private final UpstreamClient client;
    private final XnioIoThread thread;
    private final ReplyListener listener;
    private final long timeoutNanos;
    private Outbound request;
    private XnioExecutor.@Nullable Key timer;
    private @Nullable ClientConnection connection;
    private @Nullable Outbox outbox;
    private @Nullable StreamSourceChannel body;
    private @Nullable Gunzip gunzip;
    private long lastHeard = System.nanoTime();
    private boolean pooled;
    private boolean paused;
    private boolean over;

    UpstreamCall(
            UpstreamClient client, XnioIoThread thread, Outbound request, ReplyListener listener, Duration timeout) {
        this.client = client;
        this.thread = thread;
        this.request = request;
        this.listener = listener;
        this.timeoutNanos = timeout.toNanos();
    }

    Flow start() {
        watch(Math.min(timeoutNanos, CONNECT_LIMIT.toNanos()));
        ClientConnection idle = client.borrow(request.base());
        pooled = idle != null;
        if (idle != null) send(idle);
        else connect();
        return this;
    }

    private void connect() {
        var unused = client.connector()
                .open(thread, request.base())
                .whenCompleteAsync(
                        (opened, failed) -> {
                            if (over) IoUtils.safeClose(opened);
                            else if (failed == null) send(opened);
                            else fail(Reason.UPSTREAM_UNREACHABLE, "cannot be reached: " + describe(failed));
                        },
                        thread);
    }

    private void send(ClientConnection on) {
        connection = on;
        ClientRequest head = new ClientRequest().setMethod(request.method()).setPath(request.target());
        HeaderMap headers = head.getRequestHeaders();
        headers.putAll(request.headers());
        headers.put(Headers.HOST, request.base().getRawAuthority()).put(Headers.ACCEPT_ENCODING, "identity");
        boolean hasBody = request.body().length > 0 || request.method().equals(Methods.POST);
        if (hasBody) headers.put(Headers.CONTENT_LENGTH, request.body().length);
        client.connector().address(head, request.base());
        Consumer<IOException> broke = e -> thread.execute(() -> broke(on, e));
        on.sendRequest(
                head,
                Connector.callback(
                        exchange -> {
                            exchange.setResponseListener(Connector.callback(this::answered, broke));
                            outbox = new Outbox(
                                    exchange.getRequestChannel(), () -> lastHeard = System.nanoTime(), broke);
                            outbox.write(request.body(), true);
                        },
                        broke));
    }

    @SuppressWarnings("ReferenceEquality") // A connection that was replaced may still report its end.
    private void broke(ClientConnection on, IOException cause) {
        if (over || on != connection) return;
        if (body != null) {
            fail(Reason.UPSTREAM_BROKE_OFF, "broke off its reply");
        } else if (pooled && request.repeatable()) {
            pooled = false;
            connection = null;
            IoUtils.safeClose(on);
            connect();
        } else if (!pooled && Connector.isTls(request.base()) && (outbox == null || !outbox.isDone())) {
            // Undertow reports a failed handshake as no more than a closed connection.
            fail(
                    Reason.UPSTREAM_UNREACHABLE,
                    "cannot be reached over TLS: is its certificate trusted, and made out to that name?");
        } else {
            fail(Reason.UPSTREAM_UNREACHABLE, "gave no reply: " + describe(cause));
        }
    }

    private void answered(ClientExchange exchange) {
        if (over) return;
        request = request.withoutBody();
        body = exchange.getResponseChannel();
        body.getReadSetter().set(channel -> read());
        int status = exchange.getResponse().getResponseCode();
        HeaderMap headers = exchange.getResponse().getResponseHeaders();
        String coding = requireNonNullElse(headers.getFirst(Headers.CONTENT_ENCODING), "identity")
                .strip()
                .toLowerCase(Locale.ROOT);
        if (coding.equals("gzip") || coding.equals("x-gzip")) {
            gunzip = new Gunzip();
            headers.remove(Headers.CONTENT_ENCODING);
        } else if (!coding.equals("identity") && status < 300) {
            fail(Reason.UPSTREAM_UNREADABLE, "answered in the encoding '" + coding + "', which was not asked for");
            return;
        }
        listener.head(status, headers);
        read();
    }

    private void read() {
        StreamSourceChannel channel = requireNonNull(body);
        if (over) return;
        lastHeard = System.nanoTime();
        try (PooledByteBuffer borrowed =
                requireNonNull(connection).getBufferPool().allocate()) {
            ByteBuffer buffer = borrowed.getBuffer();
            for (int turn = 0; !over && !paused; turn++) {
                if (turn == READS_PER_TURN) {
                    thread.execute(this::read);
                    return;
                }
                byte[] unpacked = gunzip == null ? null : gunzip.next();
                if (unpacked != null) {
                    listener.data(unpacked);
                    continue;
                }
                int read = channel.read(buffer.clear());
                // The read that meets the last chunk gives 0 and closes the channel; the next one gives -1.
                if (read == 0 && !channel.isOpen()) continue;
                if (read == 0) {
                    channel.resumeReads();
                    return;
                }
                if (read < 0) {
                    finish();
                    return;
                }
                byte[] bytes = new byte[read];
                buffer.flip().get(bytes);
                if (gunzip == null) listener.data(bytes);
                else gunzip.add(bytes);
            }
            if (!over) channel.suspendReads();
        } catch (DataFormatException e) {
            fail(Reason.UPSTREAM_UNREADABLE, "sent a reply that is not valid gzip");
        } catch (IOException e) {
            fail(Reason.UPSTREAM_BROKE_OFF, "broke off its reply");
        }
    }

    private void finish() throws IOException {
        if (gunzip != null && !gunzip.isWhole()) throw new EOFException();
        ClientConnection used = requireNonNull(connection);
        if (used.isOpen() && requireNonNull(outbox).isDone()) {
            connection = null;
            client.giveBack(request.base(), used);
        }
        cancel();
        listener.end();
    }

    private void fail(Reason reason, String what) {
        if (over) return;
        cancel();
        listener.fail(reason.because(request.peer() + " " + what));
    }

    @Override
    public void pause(boolean pause) {
        if (paused && !pause && body != null) thread.execute(this::read);
        paused = pause;
    }

    @Override
    public void cancel() {
        over = true;
        if (timer != null) timer.remove();
        if (gunzip != null) gunzip.close();
        IoUtils.safeClose(connection);
    }

    private void watch(long nanos) {
        timer = WorkerUtils.executeAfter(
                thread,
                () -> {
                    long silent = paused ? 0 : System.nanoTime() - lastHeard;
                    if (connection == null && silent >= Math.min(timeoutNanos, CONNECT_LIMIT.toNanos()))
                        fail(Reason.UPSTREAM_UNREACHABLE, "cannot be reached: it does not answer");
                    else if (silent >= timeoutNanos)
                        fail(
                                Reason.UPSTREAM_TIMEOUT,
                                "was silent for "
                                        + Duration.ofNanos(timeoutNanos).toSeconds() + " seconds");
                    else if (!over) watch(timeoutNanos - silent);
                },
                nanos / 1_000_000 + 1,
                TimeUnit.MILLISECONDS);
    }

    private static String describe(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) cause = cause.getCause();
        if (cause instanceof UnknownHostException) return "its host name is not known";
        return cause instanceof ClosedChannelException || cause.getMessage() == null
                ? "the connection was closed"
                : cause.getMessage();
    }
}
