package dev.toolgate.app.events;

import dev.toolgate.app.launch.Options;
import dev.toolgate.event.CallEvent;
import dev.toolgate.event.Context;
import dev.toolgate.event.EventSink;
import dev.toolgate.policy.Tool;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.stereotype.Component;

/** The proxy's sink. It only queues; one thread writes, and tries again for as long as the database is away. */
@Component
@DependsOnDatabaseInitialization
final class EventRecorder implements EventSink, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventRecorder.class);
    private static final long QUEUE_BYTES = 64 << 20;
    private static final long BATCH_BYTES = 4 << 20;

    private final ScheduledExecutorService writer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "event-writer"));
    private final EventIds ids = new EventIds();
    private final CallQueue queue = new CallQueue(QUEUE_BYTES);
    private final LongAdder dropped = new LongAdder();
    private final EventTable table;
    private final StrippedCounts stripped;
    private final int maxArgumentBytes;

    // The writer's own.
    private List<RecordedCall> unwritten = List.of();
    private boolean failing;

    EventRecorder(DataSource database, Options options) {
        this.table = new EventTable(database);
        this.stripped = new StrippedCounts(database);
        this.maxArgumentBytes = options.maxEventBytes();
        every(50, () -> attempt(this::writeCalls));
        every(500, () -> attempt(stripped::write));
        every(10_000, this::reportDropped);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the tasks report their own failures
    private void every(long millis, Runnable task) {
        writer.scheduleWithFixedDelay(task, millis, millis, TimeUnit.MILLISECONDS);
    }

    @Override
    public CompletableFuture<Void> record(CallEvent event) {
        if (!queue.offer(RecordedCall.waiting(ids.next(event.time()), event, maxArgumentBytes))) dropped.increment();
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void stripped(Context context, Tool tool, @Nullable String policy) {
        if (!stripped.count(context, tool, policy)) dropped.increment();
    }

    private boolean writeCalls() throws SQLException, IOException {
        if (unwritten.isEmpty()) unwritten = nextBatch();
        if (unwritten.isEmpty()) return false;
        do {
            dropped.add(table.append(unwritten));
            // A lesser backlog waits for the next round, since each COPY costs a commit.
            unwritten = queue.holds(BATCH_BYTES) || writer.isShutdown() ? nextBatch() : List.of();
        } while (!unwritten.isEmpty());
        return true;
    }

    private List<RecordedCall> nextBatch() {
        return queue.take(BATCH_BYTES).stream()
                .map(call -> call.stored(maxArgumentBytes))
                .toList();
    }

    /** Runs a write, which tells whether it found work. False if it failed. */
    private boolean attempt(Callable<Boolean> write) {
        try {
            if (write.call() && failing) {
                LOG.info("Events are being recorded again.");
                failing = false;
            }
            return true;
        } catch (Exception e) {
            if (!failing) LOG.warn("Events cannot be recorded, and wait in memory: {}", e.getMessage());
            failing = true;
            return false;
        }
    }

    private void reportDropped() {
        long count = dropped.sumThenReset();
        if (count > 0)
            LOG.warn("{} events were not recorded: the database was too far behind, or refused them.", count);
    }

    @Override
    public void close() {
        CompletableFuture.runAsync(this::flush, writer).join();
    }

    private void flush() {
        writer.shutdown();
        if (!attempt(this::writeCalls) || !attempt(stripped::write))
            dropped.add(unwritten.size() + queue.take(Long.MAX_VALUE).size());
        reportDropped();
    }
}
