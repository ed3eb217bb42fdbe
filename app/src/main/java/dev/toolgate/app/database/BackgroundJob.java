package dev.toolgate.app.database;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A thread that repeats some work. No failure ends it, not even a lack of memory: a lasting one is logged once, and an
 * outage not at all, since {@link DatabaseWatch} tells of that.
 */
public final class BackgroundJob {
    public interface Work {
        void run() throws Exception;
    }

    private final Thread thread;
    private final FailureLog log;
    private final Work work;
    private final Semaphore due = new Semaphore(0);
    private volatile Duration pause = Duration.ZERO;
    private volatile boolean stopping;

    /** @param task as it reads after "cannot" */
    public BackgroundJob(String name, String task, Work work) {
        this.thread = new Thread(this::repeat, name);
        this.log = new FailureLog(task);
        this.work = work;
        thread.setDaemon(true);
    }

    /** Each round comes this long after the last. */
    public void start(Duration between) {
        pause = between;
        thread.start();
    }

    /** Ends the pause before the next round. */
    public void wake() {
        if (due.availablePermits() == 0) due.release();
    }

    public boolean isStopping() {
        return stopping;
    }

    /** Lets one more round begin, and waits at most so long for it. */
    public void stop(Duration patience) {
        stopping = true;
        due.release();
        try {
            thread.join(patience.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void repeat() {
        for (boolean last = false; !last; ) {
            try {
                if (due.tryAcquire(pause.toNanos(), TimeUnit.NANOSECONDS)) due.drainPermits();
                last = stopping;
                work.run();
                log.passed();
            } catch (Throwable e) {
                report(e);
            }
        }
    }

    private void report(Throwable failure) {
        try {
            if (!stopping && !Outage.caused(failure)) log.failed(failure);
        } catch (OutOfMemoryError e) {
            // There is no room to say so now. The next round that fails tries again.
        }
    }
}
