package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The thread that fills the spool, and never waits for the database. It writes the calls whose clients wait, as many
 * at once as have come, and moves the calls in memory there too when the database falls behind.
 */
final class Spooler implements AutoCloseable {
    private static final long AWAITED_BYTES = 32 << 20;
    private static final long BEHIND_BYTES = 24 << 20;

    /** Small, since a client may be waiting for the next round. */
    private static final long SPILL_BYTES = 256 << 10;

    private static final long SYNC_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private final CallQueue awaited = new CallQueue(AWAITED_BYTES);
    private final BackgroundJob job = new BackgroundJob("event-spooler", "put calls in the spool", this::round);
    private final Spool spool;
    private final CallQueue memory;
    private final DroppedRecords losses;
    private final int maxArgumentBytes;
    private final BooleanSupplier databaseAway;
    private volatile CompletableFuture<Void> nextRound = new CompletableFuture<>();
    private long synced = System.nanoTime();

    Spooler(Spool spool, CallQueue memory, DroppedRecords losses, int maxArgumentBytes, BooleanSupplier databaseAway) {
        this.spool = spool;
        this.memory = memory;
        this.losses = losses;
        this.maxArgumentBytes = maxArgumentBytes;
        this.databaseAway = databaseAway;
        job.start(Duration.ofMillis(100));
    }

    /** An allowed call waits in memory, and holds up nobody. Any other is {@linkplain #keep kept} first. */
    CompletableFuture<Void> record(CallEvent event) {
        RecordedCall call = RecordedCall.waiting(event.id(), event, maxArgumentBytes);
        if (call.outcome() != Outcome.ALLOWED) return keep(call);
        if (!memory.offer(call)) losses.add(call);
        return CompletableFuture.completedFuture(null);
    }

    /** Completes when the call is in the spool, or cannot be. */
    CompletableFuture<Void> keep(RecordedCall call) {
        if (!awaited.offer(call)) leaveInMemory(call);
        // Read after the offer: a round begins by replacing this, so it finds the call.
        CompletableFuture<Void> kept = nextRound;
        if (job.isStopping()) writeAwaited(); // the proxy has stopped, so this is no I/O thread
        else job.wake();
        return kept;
    }

    private void round() {
        writeAwaited();
        if ((memory.holds(BEHIND_BYTES) || databaseAway.getAsBoolean()) && spill()) job.wake();
        if (System.nanoTime() - synced < SYNC_NANOS) return;
        spool.sync(false);
        losses.warnNowAndThen();
        synced = System.nanoTime();
    }

    private synchronized void writeAwaited() {
        CompletableFuture<Void> round = nextRound;
        nextRound = new CompletableFuture<>();
        try {
            List<RecordedCall> calls = awaited.take(Long.MAX_VALUE);
            if (!calls.isEmpty()) spool.add(masked(calls)).forEach(this::leaveInMemory);
        } finally {
            round.complete(null);
        }
    }

    /** Without the spool, a call can still reach a database that is up. */
    private void leaveInMemory(RecordedCall call) {
        if (!memory.offer(call)) losses.add(call);
    }

    private boolean spill() {
        List<RecordedCall> calls = memory.take(SPILL_BYTES);
        spool.add(masked(calls)).forEach(losses::add);
        return !calls.isEmpty();
    }

    private List<RecordedCall> masked(List<RecordedCall> calls) {
        return calls.stream().map(call -> call.stored(maxArgumentBytes)).toList();
    }

    /** Leaves every call in the spool. */
    @Override
    public void close() {
        job.stop(Duration.ofMinutes(1));
        writeAwaited();
        boolean more = true;
        while (more) more = spill();
    }
}
