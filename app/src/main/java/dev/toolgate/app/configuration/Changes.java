package dev.toolgate.app.configuration;

import static java.util.Objects.requireNonNull;

import dev.toolgate.snapshot.Snapshot;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The one way to change configuration. A change that returns is committed, and holds for this node's next request. */
@Service
public class Changes {
    private static final Logger LOG = LoggerFactory.getLogger(Changes.class);
    private static final int MAX_LOGGED = 10;

    /** What a change's work returned, with what it did. */
    public record Applied<T>(T value, List<Change.Item> items, List<String> warnings) {}

    private record Finished<T>(T value, @Nullable Snapshot committed) {}

    private final TransactionTemplate transactions;
    private final Revision revision;
    private final LiveSnapshot live;
    private final ApplicationEventPublisher listeners;

    Changes(
            TransactionTemplate transactions,
            Revision revision,
            LiveSnapshot live,
            ApplicationEventPublisher listeners) {
        this.listeners = listeners;
        this.transactions = transactions;
        this.revision = revision;
        this.live = live;
    }

    /** All or nothing: whatever {@code work} throws undoes it, as does a {@link FailedTestsException}. */
    public <T> Applied<T> apply(String actor, String tenant, Function<Change, T> work) {
        return run(actor, tenant, false, work);
    }

    /** Does all that {@link #apply} does, then undoes it. */
    public <T> Applied<T> dryRun(String actor, String tenant, Function<Change, T> work) {
        return run(actor, tenant, true, work);
    }

    private <T> Applied<T> run(String actor, String tenant, boolean dryRun, Function<Change, T> work) {
        if (TransactionSynchronizationManager.isActualTransactionActive())
            throw new IllegalStateException("A change commits by itself, so it cannot join a transaction");
        var change = new Change(tenant);
        Snapshot before = live.get();
        Finished<T> finished = requireNonNull(transactions.execute(status -> {
            revision.lock();
            T value = work.apply(change);
            status.flush();
            if (!change.items().isEmpty()) {
                SnapshotDraft draft = live.draft();
                draft.test(change, before);
                Snapshot next = draft.compile(revision.raise());
                if (!dryRun) {
                    listeners.publishEvent(new Revised(next.revision(), actor, tenant, change.items()));
                    return new Finished<>(value, next);
                }
            }
            status.setRollbackOnly();
            return new Finished<>(value, null);
        }));
        List<Change.Item> items = change.items();
        Snapshot committed = finished.committed();
        if (committed != null) {
            live.advanceTo(committed);
            LOG.info(
                    "Revision {} by {} in tenant {}: {}",
                    committed.revision(),
                    actor,
                    tenant,
                    items.size() > MAX_LOGGED ? items.size() + " changes" : items);
        }
        return new Applied<>(finished.value(), items, change.warnings());
    }
}
