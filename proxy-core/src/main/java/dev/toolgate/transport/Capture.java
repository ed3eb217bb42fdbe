package dev.toolgate.transport;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import io.undertow.util.HeaderMap;
import io.undertow.util.WorkerUtils;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioExecutor;
import org.xnio.XnioIoThread;

/** Takes in one whole reply of Toolgate's own asking, within a size and two time limits. */
public final class Capture implements ReplyListener {
    public record Reply(int status, HeaderMap headers, ByteArrayOutputStream body) {}

    private final CompletableFuture<Reply> reply = new CompletableFuture<>();
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private final List<XnioExecutor.Key> timers = new ArrayList<>();
    private final String peer;
    private final int limit;
    private @Nullable Flow flow;
    private HeaderMap headers = new HeaderMap();
    private int status;

    private Capture(String peer, int limit) {
        this.peer = peer;
        this.limit = limit;
    }

    public static Capture start(Sender sender, Outbound request, int limit) {
        Capture capture = new Capture(request.peer(), limit);
        capture.flow = sender.send(request, capture);
        return capture;
    }

    public Capture within(XnioIoThread thread, Duration firstByte, Duration whole) {
        timers.add(WorkerUtils.executeAfter(
                thread,
                () -> {
                    if (body.size() == 0)
                        fail(Reason.UPSTREAM_TIMEOUT.because(
                                peer + " sent nothing in " + firstByte.toSeconds() + " s"));
                },
                firstByte.toMillis(),
                TimeUnit.MILLISECONDS));
        timers.add(WorkerUtils.executeAfter(
                thread,
                () -> fail(Reason.UPSTREAM_TIMEOUT.because(peer + " did not finish in time")),
                whole.toMillis(),
                TimeUnit.MILLISECONDS));
        return this;
    }

    /** Fails unless the reply, whatever its status, ends in order. */
    public CompletableFuture<Reply> reply() {
        return reply;
    }

    @Override
    public void head(int status, HeaderMap headers) {
        this.status = status;
        this.headers = headers;
    }

    @Override
    public void data(byte[] bytes) {
        body.writeBytes(bytes);
        if (body.size() > limit) fail(Reason.UPSTREAM_UNREADABLE.because(peer + " sent more than " + limit + " bytes"));
    }

    @Override
    public void end() {
        stop();
        reply.complete(new Reply(status, headers, body));
    }

    @Override
    public void fail(Failure failure) {
        stop();
        reply.completeExceptionally(failure);
    }

    /** Hangs up, and leaves the reply unsettled. */
    public void stop() {
        timers.forEach(XnioExecutor.Key::remove);
        if (flow != null) flow.cancel();
    }
}
