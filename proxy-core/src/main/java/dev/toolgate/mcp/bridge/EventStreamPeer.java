package dev.toolgate.mcp.bridge;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.ReplyListener;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import io.undertow.util.WorkerUtils;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/**
 * One connection to a server of the HTTP+SSE transport of 2024: its messages come on one long stream, whose first event
 * says where ours are to be posted. All but {@link #live} runs on one I/O thread.
 */
public final class EventStreamPeer implements Peer, ReplyListener {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int MAX_UNHEARD = 64;
    private static final ObjectNode END = Json.object();

    private static final class Unsent {
        final byte[] bytes;
        final boolean notifies;

        Unsent(ObjectNode message) {
            this.bytes = Json.bytes(message);
            this.notifies = !message.has("id");
        }
    }

    private final Sender sender;
    private final XnioIoThread thread;
    private final Supplier<Outbound> latest;
    private final int maxBytes;
    private final Listener listener;
    private final FrameReader frames;
    private final BlockingQueue<ObjectNode> unheard = new LinkedBlockingQueue<>();
    private final Deque<Unsent> unsent = new ArrayDeque<>();
    private final AtomicLong unsentBytes = new AtomicLong();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final CompletableFuture<String> endpoint = new CompletableFuture<>();
    private @Nullable Flow stream;
    private boolean posting;

    /** @param latest the client's last request, whose headers may hold a newer token than its first */
    EventStreamPeer(Sender sender, XnioIoThread thread, Supplier<Outbound> latest, int maxBytes, Listener listener) {
        this.sender = sender;
        this.thread = thread;
        this.latest = latest;
        this.maxBytes = maxBytes;
        this.listener = listener;
        this.frames = new FrameReader(maxBytes);
    }

    /** Whether the address of this request is such a server's. Called, and completed, on the sender's thread. */
    public static CompletableFuture<Boolean> isAt(Sender sender, Outbound request, XnioIoThread thread) {
        EventStreamPeer probe = new EventStreamPeer(sender, thread, () -> request, 1 << 16, new Listener() {
            @Override
            public void heard(Peer peer, ObjectNode message) {}

            @Override
            public void lost(Peer peer, Failure failure) {}
        });
        probe.open();
        return probe.endpoint.handle((found, failed) -> {
            probe.stop();
            return failed == null;
        });
    }

    @Override
    public void live(Duration delay) {
        try {
            if (stopped.await(delay.toMillis(), TimeUnit.MILLISECONDS)) return;
            thread.execute(this::open);
            for (ObjectNode message = unheard.take(); !message.isEmpty(); message = unheard.take()) {
                listener.heard(this, message);
                if (unheard.isEmpty()) thread.execute(this::regulate);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void open() {
        if (stopped.getCount() == 0) return;
        stream = sender.send(request(Methods.GET, new byte[0]).withHeader(Headers.ACCEPT, "text/event-stream"), this);
        WorkerUtils.executeAfter(
                thread,
                () -> {
                    if (!endpoint.isDone())
                        lose(Reason.UPSTREAM_TIMEOUT, "did not say where messages are to be posted");
                },
                PATIENCE.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    private Outbound request(HttpString method, byte[] body) {
        Outbound model = latest.get();
        HeaderMap headers = new HeaderMap();
        headers.putAll(model.headers());
        Stream.of("Mcp-Session-Id", "Mcp-Method", "Mcp-Name", "Last-Event-ID", "Content-Type")
                .forEach(headers::remove);
        if (body.length > 0) headers.put(Headers.CONTENT_TYPE, "application/json");
        return new Outbound(model.peer(), model.base(), method, model.target(), headers, body);
    }

    @Override
    public void head(int status, HeaderMap headers) {
        if (status != 200) lose(Reason.UPSTREAM_UNREADABLE, "answered " + status);
    }

    @Override
    public void data(byte[] bytes) {
        frames.add(bytes);
        try {
            for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
                if (frame.event().equals("endpoint")) endpoint.complete(frame.text());
                else if (frame.hasJson() && frame.json().has("jsonrpc")) unheard.add(frame.json());
            }
        } catch (Failure unreadable) {
            lose(Reason.UPSTREAM_UNREADABLE, "sent something that is not JSON-RPC");
        }
        regulate();
        postNext();
    }

    private void regulate() {
        if (stream != null) stream.pause(unheard.size() > MAX_UNHEARD);
    }

    /** What follows a notification waits for it to arrive. Nothing waits for a request, which some servers hold to its end. */
    private void postNext() {
        while (!posting && !unsent.isEmpty() && endpoint.isDone() && stopped.getCount() > 0) {
            Unsent message = unsent.remove();
            unsentBytes.addAndGet(-message.bytes.length);
            Outbound post = request(Methods.POST, message.bytes).withinOrigin(endpoint.join());
            if (post == null) {
                lose(Reason.UPSTREAM_UNREADABLE, "wants its messages at another origin, where its headers may not go");
                return;
            }
            posting = message.notifies;
            var unused = Capture.start(sender, post, 1 << 16).reply().whenComplete((reply, failed) -> {
                if (message.notifies) posting = false;
                if (failed != null) fail(Failure.from(failed));
                else if (reply.status() >= 300) lose(Reason.UPSTREAM_UNREADABLE, "answered " + reply.status());
                else postNext();
            });
        }
    }

    @Override
    public void end() {
        lose(Reason.UPSTREAM_BROKE_OFF, "ended its stream");
    }

    @Override
    public void fail(Failure failure) {
        stop();
        endpoint.completeExceptionally(failure);
        listener.lost(this, failure);
    }

    private void lose(Reason reason, String what) {
        fail(reason.because(latest.get().peer() + " " + what));
    }

    @Override
    public boolean full() {
        return unsentBytes.get() > maxBytes;
    }

    @Override
    public void write(ObjectNode message) {
        Unsent next = new Unsent(message);
        unsentBytes.addAndGet(next.bytes.length);
        thread.execute(() -> {
            unsent.add(next);
            postNext();
        });
    }

    @Override
    public void stop() {
        stopped.countDown();
        unheard.add(END);
        thread.execute(() -> {
            if (stream != null) stream.cancel();
        });
    }
}
