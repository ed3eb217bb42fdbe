package dev.toolgate.spi;

import dev.toolgate.call.Tool;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Takes what the data path reports. Called on I/O threads, so no method may block. */
public interface EventSink {
    /**
     * Records a call. The client hears of the call only once the returned stage has completed, on any thread: at once
     * for an allowed call, and for any other when its record is safe. It completes normally even if recording fails.
     */
    CompletableFuture<Void> record(CallEvent event);

    /** Counts a definition that was stripped; {@code policy} is null where the defaults denied it. */
    void stripped(Context context, Tool tool, @Nullable String policy);

    void note(Context context, TurnNote note);
}
