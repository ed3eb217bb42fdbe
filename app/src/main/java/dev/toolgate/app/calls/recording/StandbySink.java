package dev.toolgate.app.calls.recording;

import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.call.Tool;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.TurnNote;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Puts every call in the spool, for a node that has not reached its database yet. {@link EventRecorder} then shares that spool. */
public final class StandbySink implements EventSink, AutoCloseable {
    /** The sink that this node began with, if it did. */
    public record Earlier(@Nullable StandbySink sink) {}

    private static final long QUEUE_BYTES = 16 << 20;
    private final Spool spool;
    private final Spooler spooler;

    public StandbySink(DataFolder folder, Options options) {
        var losses = new DroppedRecords();
        this.spool = new Spool(folder.resolve("spool"), options.spoolBytes(), losses);
        this.spooler = new Spooler(spool, new CallQueue(QUEUE_BYTES), losses, options.maxEventBytes(), () -> true);
    }

    Spool handOver(DroppedRecords counted) {
        spool.countLossesIn(counted);
        return spool;
    }

    @Override
    public CompletableFuture<Void> record(CallEvent event) {
        return spooler.record(event);
    }

    /** Counts have no place in the spool. */
    @Override
    public void stripped(Context context, Tool tool, @Nullable String policy) {}

    @Override
    public void note(Context context, TurnNote note) {}

    @Override
    public void close() {
        spooler.close();
        spool.sync(true);
    }
}
