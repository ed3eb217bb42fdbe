package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.spi.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** Calls that wait for the writer, bounded by their size. Allowed calls are turned away first. */
final class CallQueue {
    private static final int OVERHEAD = 512;

    private final Queue<RecordedCall> calls = new ConcurrentLinkedQueue<>();
    private final AtomicLong size = new AtomicLong();
    private final long capacity;

    CallQueue(long capacity) {
        this.capacity = capacity;
    }

    boolean offer(RecordedCall call) {
        long limit = call.outcome() == Outcome.ALLOWED ? capacity / 4 * 3 : capacity;
        if (size.get() >= limit) return false;
        size.addAndGet(sizeOf(call));
        return calls.add(call);
    }

    boolean holds(long least) {
        return size.get() >= least;
    }

    /** The oldest calls, up to about that size. */
    List<RecordedCall> take(long most) {
        List<RecordedCall> batch = new ArrayList<>();
        long taken = 0;
        while (taken < most) {
            RecordedCall call = calls.poll();
            if (call == null) break;
            batch.add(call);
            taken += sizeOf(call);
        }
        size.addAndGet(-taken);
        return batch;
    }

    private static long sizeOf(RecordedCall call) {
        String message = call.decision().message();
        return (long) OVERHEAD + call.arguments().length() + (message == null ? 0 : message.length());
    }
}
