package dev.toolgate.app.configuration;

import static java.util.Objects.requireNonNull;

import dev.toolgate.snapshot.Snapshot;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The configuration that this node enforces now. */
@Component
public class LiveSnapshot implements Supplier<Snapshot> {
    private final List<SnapshotPart> parts;
    private final Revision revision;
    private volatile Snapshot current;

    LiveSnapshot(List<SnapshotPart> parts, Revision revision, TransactionTemplate transactions) {
        this.parts = parts;
        this.revision = revision;
        this.current = requireNonNull(transactions.execute(status -> {
            long locked = revision.lock();
            return gather(parts).compile(locked);
        }));
    }

    @Override
    public Snapshot get() {
        return current;
    }

    /**
     * Takes up the stored configuration, even an older one, as after a restore from a backup.
     *
     * @param transaction runs its task at once, in a new transaction
     * @param beforeSwap readies what the new snapshot needs. It runs also if a change on this node has brought that
     */
    public void catchUp(Executor transaction, Runnable beforeSwap) {
        Snapshot before = current;
        var read = new AtomicReference<>(before);
        transaction.execute(() -> {
            long stored = revision.freeze();
            if (stored != before.revision()) read.set(draft().compile(stored));
        });
        beforeSwap.run();
        Snapshot next = requireNonNull(read.get());
        synchronized (this) {
            if (current.revision() == before.revision()) current = next;
            else advanceTo(next);
        }
    }

    /** What the caller's transaction sees. */
    SnapshotDraft draft() {
        return gather(parts);
    }

    /** Two writers may get here out of order, once each has committed. */
    synchronized void advanceTo(Snapshot next) {
        if (next.revision() > current.revision()) current = next;
    }

    private static SnapshotDraft gather(List<SnapshotPart> parts) {
        var draft = new SnapshotDraft();
        parts.forEach(part -> part.addTo(draft));
        return draft;
    }
}
