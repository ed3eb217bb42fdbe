package dev.toolgate.app.configuration;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.snapshot.Snapshot;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The configuration that this node enforces now. */
@Component
public class LiveSnapshot implements Supplier<Snapshot>, SmartInitializingSingleton {
    private final List<SnapshotPart> parts;
    private final Revision revision;
    private final TransactionTemplate transactions;
    private final com.github.benmanes.caffeine.cache.Cache<Snapshot, SnapshotDraft> sources =
            Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();
    private volatile @Nullable Snapshot current;

    LiveSnapshot(List<SnapshotPart> parts, Revision revision, TransactionTemplate transactions) {
        this.parts = parts;
        this.revision = revision;
        this.transactions = transactions;
    }

    /** Last of all, so that the other beans are made while Hibernate starts. */
    @Override
    public void afterSingletonsInstantiated() {
        readFirst();
    }

    @Override
    public Snapshot get() {
        Snapshot known = current;
        return known != null ? known : readFirst();
    }

    private synchronized Snapshot readFirst() {
        if (current == null)
            current = transactions.execute(status -> {
                long locked = revision.lock();
                return draft().compile(locked);
            });
        return requireNonNull(current);
    }

    /**
     * Takes up the stored configuration, even an older one, as after a restore from a backup.
     *
     * @param transaction runs its task at once, in a new transaction
     * @param beforeSwap readies what the new snapshot needs. It runs also if a change on this node has brought that
     */
    public void catchUp(Executor transaction, Runnable beforeSwap) {
        Snapshot before = get();
        var read = new AtomicReference<>(before);
        transaction.execute(() -> {
            long stored = revision.freeze();
            if (stored != before.revision()) read.set(draft().compile(stored));
        });
        beforeSwap.run();
        Snapshot next = requireNonNull(read.get());
        synchronized (this) {
            if (get().revision() == before.revision()) current = next;
            else advanceTo(next);
        }
    }

    SnapshotDraft sourceOf(Snapshot snapshot) {
        return requireNonNull(sources.getIfPresent(snapshot));
    }

    /** What the caller's transaction sees. */
    SnapshotDraft draft() {
        var draft = new SnapshotDraft(sources::put);
        parts.forEach(part -> part.addTo(draft));
        return draft;
    }

    /** Two writers may get here out of order, once each has committed. */
    synchronized void advanceTo(Snapshot next) {
        if (next.revision() > get().revision()) current = next;
    }
}
