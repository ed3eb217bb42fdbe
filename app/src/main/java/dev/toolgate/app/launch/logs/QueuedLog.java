package dev.toolgate.app.launch.logs;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Stands between the threads that log and a console that may stall. When it fills, lines are dropped, warnings last. */
public final class QueuedLog extends AsyncAppender {
    private static final int LINES = 10_000;
    private static final LongAdder DROPPED = new LongAdder();

    private static volatile @Nullable QueuedLog running;

    public QueuedLog() {
        setQueueSize(LINES);
        setDiscardingThreshold(LINES / 5);
        setNeverBlock(true);
        setMaxFlushTime(2000);
    }

    @Override
    public void start() {
        super.start();
        running = this;
    }

    /** Asked only once the queue is nearly full. */
    @Override
    protected boolean isDiscardable(ILoggingEvent event) {
        boolean drop = !event.getLevel().isGreaterOrEqual(Level.WARN) || getRemainingCapacity() == 0;
        if (drop) DROPPED.increment();
        return drop;
    }

    public static long dropped() {
        return DROPPED.sum();
    }

    /** Writes what still waits, for two seconds at most. Nothing is logged after it. */
    public static void finish() {
        QueuedLog log = running;
        if (log != null) log.stop();
    }
}
