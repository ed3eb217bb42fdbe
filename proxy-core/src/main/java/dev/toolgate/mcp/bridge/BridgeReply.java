package dev.toolgate.mcp.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.ReplyListener;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * The HTTP reply to one request: JSON if the answer is all there is, or else an event stream. The loop writes it, and
 * the listener hears it on its own thread.
 */
final class BridgeReply implements Flow {
    private static final int MAX_UNHEARD = 64;

    private final ReplyListener listener;
    private final Executor thread;
    private final HeaderMap headers = new HeaderMap();
    private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
    private boolean streaming;
    private boolean ended;

    // Guarded by this.
    private boolean paused;
    private int unheard;

    BridgeReply(ReplyListener listener, Executor thread) {
        this.listener = listener;
        this.thread = thread;
    }

    boolean open() {
        return !ended && !cancelled.isDone();
    }

    /** The action may run on any thread. */
    @SuppressWarnings("FutureReturnValueIgnored") // The action only hands work to the loop.
    void onCancel(Runnable action) {
        cancelled.thenRun(action);
    }

    void header(HttpString name, String value) {
        headers.put(name, value);
    }

    void empty(int status) {
        tell(() -> listener.head(status, headers));
        end();
    }

    void refuse(int status, int code, String why) {
        answer(status, error(NullNode.instance, code, why));
    }

    static ObjectNode error(JsonNode id, int code, String why) {
        ObjectNode message = Json.object().put("jsonrpc", "2.0");
        message.set("id", id);
        message.putObject("error").put("code", code).put("message", why);
        return message;
    }

    /** The status counts only if no event went before. */
    void answer(int status, ObjectNode message) {
        if (streaming) {
            event(message);
        } else {
            byte[] body = Json.bytes(message);
            headers.put(Headers.CONTENT_TYPE, "application/json");
            tell(() -> listener.head(status, headers));
            tell(() -> listener.data(body));
        }
        end();
    }

    void stream() {
        if (streaming || ended) return;
        streaming = true;
        headers.put(Headers.CONTENT_TYPE, "text/event-stream").put(Headers.CACHE_CONTROL, "no-cache");
        tell(() -> listener.head(200, headers));
    }

    void event(ObjectNode message) {
        stream();
        byte[] event = ("event: message\ndata: " + new String(Json.bytes(message), UTF_8) + "\n\n").getBytes(UTF_8);
        tell(() -> listener.data(event));
    }

    /** Ends it with no answer, as after a cancellation. */
    void endStream() {
        stream();
        end();
    }

    void fail(Failure failure) {
        tell(() -> listener.fail(failure));
        ended = true;
    }

    private void end() {
        tell(listener::end);
        ended = true;
    }

    private void tell(Runnable call) {
        if (!open()) return;
        count(1);
        try {
            thread.execute(() -> {
                count(-1);
                if (!cancelled.isDone()) call.run();
            });
        } catch (RejectedExecutionException e) {
            cancel();
        }
    }

    private synchronized void count(int change) {
        unheard += change;
        notifyAll();
    }

    /** Blocks until the client can take more, and says whether it could in time. */
    synchronized boolean awaitRoom(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        while ((paused || unheard > MAX_UNHEARD) && !cancelled.isDone()) {
            long left = deadline - System.nanoTime();
            if (left <= 0) return false;
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return false;
            }
        }
        return true;
    }

    @Override
    public synchronized void pause(boolean paused) {
        this.paused = paused;
        notifyAll();
    }

    @Override
    public synchronized void cancel() {
        cancelled.complete(null);
        notifyAll();
    }
}
