package dev.toolgate.transport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.failure.Reason;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.DataFormatException;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;
import org.xnio.XnioIoThread;
import org.xnio.channels.StreamSourceChannel;

/**
 * One request and its reply. A POST that has left whole is never sent again: the peer may have begun the work.
 *
 * <pre>
 *        .--a pooled connection turns out to be closed--.
 *        v                                              |
 * CONNECTING --connected, or taken from the pool--> SENDING --the last byte has left--> WAITING
 *                                                       `------the final head------.------'
 *                                                                                  v
 * any state --failure, time-out or cancel--> OVER <--the last byte has come-- RECEIVING
 * </pre>
 */
final class UpstreamCall implements Flow {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(20);

    /** So that one fast peer cannot keep the thread from the others. */
    private static final int READS_PER_TURN = 16;

    private static final Pattern KEPT_SECONDS = Pattern.compile("timeout=(\\d{1,6})");

    private enum State {
        CONNECTING,
        SENDING,
        WAITING,
        RECEIVING,
        OVER
    }

    private final UpstreamClient client;
    private final XnioIoThread thread;
    private final ReplyListener listener;
    private final Endpoint peer;
    private final long timeoutNanos;
    private Outbound request;
    private State state = State.CONNECTING;
    private XnioExecutor.@Nullable Key timer;
    private @Nullable Dial dial;
    private @Nullable UpstreamConnection connection;
    private @Nullable ChannelWriter outbox;
    private @Nullable StreamSourceChannel body;
    private @Nullable Gunzip gunzip;
    private Duration reusableFor = UpstreamClient.IDLE_LIMIT;
    private long lastHeard = System.nanoTime();
    private boolean pooled;
    private boolean paused;

    UpstreamCall(
            UpstreamClient client, XnioIoThread thread, Outbound request, ReplyListener listener, Duration timeout) {
        this.client = client;
        this.thread = thread;
        this.request = request;
        this.listener = listener;
        this.peer = Endpoint.of(request.base());
        this.timeoutNanos = timeout.toNanos();
    }

    Flow start() {
        if (!client.enter(peer)) {
            thread.execute(() -> fail(Reason.OVERLOADED, "has as many requests under way as it may; try again"));
            return this;
        }
        watch(Math.min(timeoutNanos, CONNECT_LIMIT.toNanos()));
        UpstreamConnection idle = client.borrow(peer);
        pooled = idle != null;
        if (idle != null) send(idle);
        else connect();
        return this;
    }

    private void connect() {
        state = State.CONNECTING;
        dial = client.dial(thread);
        var unused = dial.open(peer, client.proxyFor(peer))
                .whenCompleteAsync(
                        (opened, failed) -> {
                            dial = null;
                            if (state == State.OVER) IoUtils.safeClose(opened);
                            else if (failed == null) send(opened);
                            else fail(Reason.UPSTREAM_UNREACHABLE, "cannot be reached: " + describe(failed));
                        },
                        thread);
    }

    private void send(UpstreamConnection on) {
        state = State.SENDING;
        connection = on;
        ClientRequest head = new ClientRequest().setMethod(request.method()).setPath(request.target());
        HeaderMap headers = head.getRequestHeaders();
        headers.putAll(request.headers());
        headers.put(Headers.HOST, request.base().getRawAuthority()).put(Headers.ACCEPT_ENCODING, "identity");
        if (request.body().length > 0 || isPost()) headers.put(Headers.CONTENT_LENGTH, request.body().length);
        // A plain request through a proxy names its whole address.
        ForwardProxies.Via proxy = peer.tls() ? null : client.proxyFor(peer);
        if (proxy != null) {
            head.setPath("http://" + request.base().getRawAuthority() + request.target());
            proxy.authorise(headers);
        }
        Consumer<IOException> broke = e -> thread.execute(() -> broke(on, e));
        on.send(
                head,
                channel -> {
                    outbox = new ChannelWriter(channel, this::wrote, broke);
                    outbox.write(request.body(), true);
                },
                this::answered,
                broke);
    }

    private boolean isPost() {
        return request.method().equals(Methods.POST);
    }

    private void wrote() {
        lastHeard = System.nanoTime();
        if (state == State.SENDING && requireNonNull(outbox).isDone()) state = State.WAITING;
    }

    @SuppressWarnings("ReferenceEquality") // A connection that was replaced may still report its end.
    private void broke(UpstreamConnection on, IOException cause) {
        if (state == State.OVER || on != connection) return;
        if (state == State.RECEIVING) {
            fail(Reason.UPSTREAM_BROKE_OFF, "broke off its reply");
        } else if (pooled && (state == State.SENDING || !isPost())) {
            pooled = false;
            connection = null;
            IoUtils.safeClose(on);
            connect();
        } else if (state == State.SENDING && peer.tls()) {
            // Undertow reports a failed handshake as no more than a closed connection.
            fail(
                    Reason.UPSTREAM_UNREACHABLE,
                    "cannot be reached over TLS: is its certificate trusted, and made out to that name?");
        } else {
            fail(Reason.UPSTREAM_UNREACHABLE, "gave no reply: " + describe(cause));
        }
    }

    private void answered(ClientExchange exchange) {
        if (state == State.OVER) return;
        state = State.RECEIVING;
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
        // Given up a little before the peer says that it will, so that no request crosses its closing.
        String keepAlive = headers.getFirst(Headers.KEEP_ALIVE);
        Matcher kept = keepAlive == null ? null : KEPT_SECONDS.matcher(keepAlive);
        if (kept != null && kept.find())
            reusableFor = Duration.ofMillis(Math.min(reusableFor.toMillis(), 800 * Long.parseLong(kept.group(1))));
        listener.head(status, headers);
        read();
    }

    private void read() {
        StreamSourceChannel channel = requireNonNull(body);
        if (state == State.OVER) return;
        lastHeard = System.nanoTime();
        try (PooledByteBuffer borrowed = requireNonNull(connection).buffers().allocate()) {
            ByteBuffer buffer = borrowed.getBuffer();
            for (int turn = 0; state != State.OVER && !paused; turn++) {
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
            if (state != State.OVER) channel.suspendReads();
        } catch (DataFormatException e) {
            fail(Reason.UPSTREAM_UNREADABLE, "sent a reply that is not valid gzip");
        } catch (IOException e) {
            fail(Reason.UPSTREAM_BROKE_OFF, "broke off its reply");
        }
    }

    private void finish() throws IOException {
        if (gunzip != null && !gunzip.isWhole()) throw new EOFException();
        UpstreamConnection used = requireNonNull(connection);
        if (used.isOpen() && requireNonNull(outbox).isDone()) {
            connection = null;
            client.giveBack(peer, used, reusableFor, thread);
        }
        cancel();
        listener.end();
    }

    private void fail(Reason reason, String what) {
        if (state == State.OVER) return;
        cancel();
        listener.fail(reason.because(request.peer() + " " + what));
    }

    @Override
    public void pause(boolean pause) {
        if (paused && !pause && state == State.RECEIVING) thread.execute(this::read);
        paused = pause;
    }

    @Override
    public void cancel() {
        if (state == State.OVER) return;
        state = State.OVER;
        client.leave(peer);
        if (dial != null) dial.abandon();
        if (timer != null) timer.remove();
        if (gunzip != null) gunzip.close();
        IoUtils.safeClose(connection);
    }

    private void watch(long nanos) {
        timer = WorkerUtils.executeAfter(
                thread,
                () -> {
                    long silent = paused ? 0 : System.nanoTime() - lastHeard;
                    if (state == State.CONNECTING && silent >= Math.min(timeoutNanos, CONNECT_LIMIT.toNanos()))
                        fail(Reason.UPSTREAM_UNREACHABLE, "cannot be reached: it does not answer");
                    else if (silent >= timeoutNanos)
                        fail(
                                Reason.UPSTREAM_TIMEOUT,
                                "was silent for "
                                        + Duration.ofNanos(timeoutNanos).toSeconds() + " seconds");
                    else if (state != State.OVER) watch(timeoutNanos - silent);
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
