package dev.toolgate.transport;

import dev.toolgate.failure.Failure;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Sends requests for one client's exchange. The listener is never called before this returns. */
@FunctionalInterface
public interface Sender {
    Flow send(Outbound request, ReplyListener listener);

    /** Sends a request once it has been made, unless it is cancelled first. {@code thread} is this sender's. */
    default Flow sendWhenReady(CompletableFuture<Outbound> request, Executor thread, ReplyListener listener) {
        if (request.isDone() && !request.isCompletedExceptionally()) return send(request.join(), listener);
        return new Flow() {
            private @Nullable Flow sent;
            private boolean cancelled;

            {
                var unused = request.whenCompleteAsync(
                        (ready, failed) -> {
                            if (cancelled) return;
                            if (failed == null) sent = send(ready, listener);
                            else listener.fail(Failure.from(failed));
                        },
                        thread);
            }

            @Override
            public void pause(boolean paused) {
                if (sent != null) sent.pause(paused);
            }

            @Override
            public void cancel() {
                cancelled = true;
                if (sent != null) sent.cancel();
            }
        };
    }
}
