package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.call.Tool;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.TurnNote;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * The proxy's sink. Allowed calls wait in memory and the others in the spool, and one thread writes both to the
 * database. A call keeps its id wherever it waits, which is why trying it again stores and counts it once.
 */
@Component
final class EventRecorder implements EventSink, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventRecorder.class);
    private static final long QUEUE_BYTES = 64 << 20;
    private static final long BATCH_BYTES = 4 << 20;
    /** Under load the batches are fewer and larger: a commit costs as much as hundreds of rows. */
    private static final long BUSY_BYTES = 8 << 10;

    private static final Duration PAUSE_WHEN_BUSY = Duration.ofMillis(200);
    private static final Duration WRITE_LIMIT = Duration.ofSeconds(30);
    private static final Duration TURN = Duration.ofMillis(500);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(500);
    private static final Duration LAST_TURN = Duration.ofSeconds(5);

    private final BackgroundJob writer =
            new BackgroundJob("event-writer", "store calls, which wait in the spool", this::writeCalls);
    private final BackgroundJob counter = new BackgroundJob(
            "count-writer", "store the counts of stripped definitions and of tokens", this::writeCounts);

    private final CallQueue queue = new CallQueue(QUEUE_BYTES);
    private final DatabasePool database;
    private final DroppedRecords losses;
    private final Spool spool;
    private final Spooler spooler;
    private final EventTable table;
    private final StrippedCounts stripped;
    private final TurnNotes notes;
    private final int maxArgumentBytes;

    /** Outlasts the rounds that write nothing, in which the job itself does not fail. */
    private volatile boolean failing;

    EventRecorder(
            DatabasePool database,
            DataFolder folder,
            Options options,
            DroppedRecords losses,
            StandbySink.Earlier earlier) {
        StandbySink standby = earlier.sink();
        this.database = database;
        this.losses = losses;
        this.table = new EventTable(database.withDeadline(WRITE_LIMIT));
        this.stripped = new StrippedCounts(database.withDeadline(WRITE_LIMIT));
        this.notes = new TurnNotes(database.withDeadline(WRITE_LIMIT), options.keepsOpenings());
        this.maxArgumentBytes = options.maxEventBytes();
        this.spool = standby != null
                ? standby.handOver(losses)
                : new Spool(folder.resolve("spool"), options.spoolBytes(), losses);
        this.spooler = new Spooler(spool, queue, losses, maxArgumentBytes, () -> failing || database.isDown());
        writer.start(Duration.ofMillis(50));
        counter.start(Duration.ofMillis(500));
    }

    @Override
    public CompletableFuture<Void> record(CallEvent event) {
        return spooler.record(event);
    }

    @Override
    public void stripped(Context context, Tool tool, @Nullable String policy) {
        if (!stripped.count(context, tool, policy)) losses.add(DroppedRecords.Kind.STRIPPED_DEFINITIONS, 1);
    }

    @Override
    public void note(Context context, TurnNote note) {
        notes.add(context, note);
    }

    Spool spool() {
        return spool;
    }

    /** Whether the latest write of calls failed. */
    boolean isFailing() {
        return failing;
    }

    private void writeCalls() throws SQLException, IOException, InterruptedException {
        if (database.isDown()) return;
        boolean last = writer.isStopping();
        if (failing && !last) Thread.sleep(PAUSE_AFTER_FAILURE.toMillis());
        else if (!last && queue.holds(BUSY_BYTES) && !queue.holds(BATCH_BYTES))
            Thread.sleep(PAUSE_WHEN_BUSY.toMillis());
        Instant until = Instant.now().plus(last ? LAST_TURN : TURN);
        // A lesser backlog waits for the next round, since each COPY costs a commit.
        do writeBatch();
        while ((last ? spool.bytes() > 0 : queue.holds(BATCH_BYTES) || spool.hasBacklog())
                && Instant.now().isBefore(until));
    }

    private void writeBatch() throws SQLException, IOException {
        List<RecordedCall> batch = new ArrayList<>();
        for (RecordedCall call : queue.take(BATCH_BYTES)) batch.add(call.stored(maxArgumentBytes));
        int fromMemory = batch.size();
        List<Spool.Taken> files = spool.take();
        files.forEach(file -> batch.addAll(file.content().calls()));
        try {
            if (!batch.isEmpty()) losses.add(DroppedRecords.Kind.REFUSED, table.append(batch));
        } catch (SQLException | IOException | RuntimeException | OutOfMemoryError e) {
            failing = true;
            files.forEach(spool::giveBack);
            spool.add(batch.subList(0, fromMemory)).forEach(losses::add);
            throw e;
        }
        files.forEach(spool::remove);
        failing = false;
    }

    private void writeCounts() throws SQLException {
        if (database.isDown()) return;
        stripped.write();
        notes.write();
    }

    /** All goes to the spool first, so that a stop which is cut short loses nothing. */
    @Override
    public void close() {
        spooler.close();
        writer.stop(WRITE_LIMIT.multipliedBy(2));
        spool.sync(true);
        counter.stop(WRITE_LIMIT.multipliedBy(2));
        losses.add(DroppedRecords.Kind.STRIPPED_DEFINITIONS, stripped.waiting());
        if (spool.bytes() > 0)
            LOG.warn("Some calls are still in the spool. The next start on this data folder stores them.");
    }
}
