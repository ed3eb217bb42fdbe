package dev.toolgate.app.configuration;

import static java.util.Objects.requireNonNull;

import dev.toolgate.snapshot.Snapshot;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The configuration that this node enforces now. */
@Component
public class LiveSnapshot implements Supplier<Snapshot> {
    private final List<SnapshotPart> parts;
    private volatile Snapshot current;

    LiveSnapshot(List<SnapshotPart> parts, Revision revision, TransactionTemplate transactions) {
        this.parts = parts;
        this.current = requireNonNull(transactions.execute(status -> {
            long locked = revision.lock();
            return gather(parts).compile(locked);
        }));
    }

    @Override
    public Snapshot get() {
        return current;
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
