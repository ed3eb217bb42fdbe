package dev.toolgate.transport;

import static java.util.Objects.requireNonNull;

import dev.toolgate.failure.Failure;
import io.undertow.util.HeaderMap;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends a request and, where the peer turns it down in a way that can be mended, another in its place. */
public final class Resend implements Flow, ReplyListener {
    private static final int MAX_REFUSAL_BYTES = 64 * 1024;

    /** Belongs to one request, and must stop giving new ones after a few. */
    public interface Remedy {
        boolean looksAt(int status);

        /** Gives what sends the next request, or null to pass the refusal on. It completes on the sender's thread. */
        CompletableFuture<@Nullable Function<ReplyListener, Flow>> after(Capture.Reply refusal);

        default void accepted() {}
    }

    private final ReplyListener listener;
    /** Dropped with the final head, since it keeps the request. */
    private @Nullable Remedy remedy;

    private Capture.@Nullable Reply refusal;
    private @Nullable Flow flow;
    private boolean cancelled;

    private Resend(Remedy remedy, ReplyListener listener) {
        this.remedy = remedy;
        this.listener = listener;
    }

    public static Flow start(Sender sender, Outbound request, Remedy remedy, ReplyListener listener) {
        Resend resend = new Resend(remedy, listener);
        resend.flow = sender.send(request, resend);
        return resend;
    }

    @Override
    public void head(int status, HeaderMap headers) {
        if (remedy != null && remedy.looksAt(status)) {
            refusal = new Capture.Reply(status, headers, new ByteArrayOutputStream());
            return;
        }
        if (remedy != null && status < 300) remedy.accepted();
        remedy = null;
        listener.head(status, headers);
    }

    @Override
    public void data(byte[] bytes) {
        if (refusal == null) {
            listener.data(bytes);
            return;
        }
        refusal.body().writeBytes(bytes);
        if (refusal.body().size() > MAX_REFUSAL_BYTES) passOn(refusal);
    }

    @Override
    public void end() {
        Capture.Reply heard = refusal;
        if (heard == null) {
            listener.end();
            return;
        }
        refusal = null;
        var unused = CompletableFuture.completedFuture(heard)
                .thenCompose(requireNonNull(remedy)::after)
                .whenComplete((next, failed) -> {
                    if (cancelled) return;
                    if (next != null) {
                        flow = next.apply(this);
                        return;
                    }
                    passOn(heard);
                    if (!cancelled) listener.end();
                });
    }

    private void passOn(Capture.Reply heard) {
        refusal = null;
        listener.head(heard.status(), heard.headers());
        if (!cancelled && heard.body().size() > 0) listener.data(heard.body().toByteArray());
    }

    @Override
    public void fail(Failure failure) {
        listener.fail(failure);
    }

    @Override
    public void pause(boolean paused) {
        if (flow != null) flow.pause(paused);
    }

    @Override
    public void cancel() {
        cancelled = true;
        if (flow != null) flow.cancel();
    }
}
