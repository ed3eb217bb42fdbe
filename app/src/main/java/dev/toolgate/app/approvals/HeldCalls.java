package dev.toolgate.app.approvals;

import static java.util.Objects.requireNonNull;

import dev.toolgate.app.database.FailureLog;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.ApprovalStore.Asked;
import dev.toolgate.spi.ApprovalStore.End;
import dev.toolgate.spi.ApprovalStore.Ending;
import dev.toolgate.spi.ApprovalStore.Hold;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.*;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/** The calls that this node holds. One thread does their database work, and polls only while there are any. */
@Component
class HeldCalls implements ApprovalStore, AutoCloseable {
    private static final int MAX_HELD = 1000;
    private static final int POLL_MILLIS = 250;
    /** How long past its time-out a call waits for a database that does not answer. */
    private static final int GRACE_SECONDS = 6;

    private record Waiting(Hold hold, long deadline, CompletableFuture<Ending> ending) {
        boolean isDue() {
            return System.nanoTime() - deadline >= 0;
        }
    }

    private final ApprovalRows claims;
    private final Webhook webhook;
    private final Semaphore room = new Semaphore(MAX_HELD);
    private final Map<UUID, Waiting> waiting = new HashMap<>();
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, task -> new Thread(task, "approvals"), new ThreadPoolExecutor.DiscardPolicy());
    private boolean pollPlanned;
    private final FailureLog failures = new FailureLog("use the inbox of approvals");

    HeldCalls(ApprovalRows claims, Webhook webhook) {
        this.claims = claims;
        this.webhook = webhook;
    }

    @Override
    public CompletableFuture<Ending> hold(Hold hold) {
        if (!room.tryAcquire()) return CompletableFuture.completedFuture(Ending.undecided(End.FULL));
        var call = new Waiting(
                hold,
                System.nanoTime() + TimeUnit.SECONDS.toNanos(hold.timeoutSeconds()),
                new CompletableFuture<Ending>()
                        .completeOnTimeout(
                                Ending.undecided(End.UNAVAILABLE),
                                (long) hold.timeoutSeconds() + GRACE_SECONDS,
                                TimeUnit.SECONDS));
        thread.execute(() -> enter(call));
        return call.ending();
    }

    @Override
    public void withdraw(Hold hold) {
        thread.execute(() -> {
            Waiting call = waiting.get(hold.id());
            if (call != null) end(call, Ending.undecided(End.WITHDRAWN));
            else release(hold);
        });
    }

    /** An operator has decided something. */
    void wake() {
        thread.execute(this::poll);
    }

    private void enter(Waiting call) {
        End refusal = End.UNAVAILABLE;
        try {
            if (!call.ending().isDone()) {
                Map<UUID, Asked> fresh = claims.enter(call.hold());
                if (fresh != null) {
                    waiting.put(call.hold().id(), call);
                    if (!fresh.isEmpty()) webhook.announce(call.hold().context(), fresh);
                    poll();
                    return;
                }
                refusal = End.FULL;
            }
        } catch (RuntimeException e) {
            failures.failed(e);
        }
        room.release();
        call.ending().complete(Ending.undecided(refusal));
    }

    private void poll() {
        if (waiting.isEmpty()) return;
        try {
            claims.renew(waiting.keySet()).forEach(this::follow);
            failures.passed();
            for (Waiting call : due()) end(call, Ending.undecided(End.TIMED_OUT));
        } catch (RuntimeException e) {
            failures.failed(e);
            for (Waiting call : due()) {
                forget(call);
                call.ending().complete(Ending.undecided(End.UNAVAILABLE));
            }
        }
        if (waiting.isEmpty() || pollPlanned) return;
        pollPlanned = true;
        var unused = thread.schedule(
                () -> {
                    pollPlanned = false;
                    poll();
                },
                POLL_MILLIS,
                TimeUnit.MILLISECONDS);
    }

    private List<Waiting> due() {
        return waiting.values().stream().filter(Waiting::isDue).toList();
    }

    private void follow(ApprovalRows.Standing standing) {
        Waiting call = requireNonNull(waiting.get(standing.holder()));
        if (standing.denier() != null) end(call, new Ending(End.DENIED, standing.denier()));
        else if (standing.approved() == call.hold().asked().size() && claims.use(call.hold())) {
            forget(call);
            if (!call.ending().complete(new Ending(End.APPROVED, requireNonNull(standing.approver()))))
                release(call.hold());
        }
    }

    /** The entries are free before the client hears, so that its next try finds them. */
    private void end(Waiting call, Ending ending) {
        forget(call);
        release(call.hold());
        call.ending().complete(ending);
    }

    private void forget(Waiting call) {
        waiting.remove(call.hold().id());
        room.release();
    }

    private void release(Hold hold) {
        try {
            claims.release(hold);
        } catch (RuntimeException e) {
            failures.failed(e);
        }
    }

    @Override
    public void close() throws InterruptedException {
        thread.execute(() -> List.copyOf(waiting.values()).forEach(call -> end(call, Ending.undecided(End.WITHDRAWN))));
        thread.shutdown();
        if (!thread.awaitTermination(2, TimeUnit.SECONDS)) thread.shutdownNow();
    }
}
