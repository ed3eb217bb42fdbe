package dev.toolgate.transport;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory that the bodies of all open requests may take. A large body counts several times, for the copies and trees that are
 * made of it, and cannot take the part that is kept for small ones.
 */
public final class BodyBudget {
    private static final long SMALL = 1 << 20;
    private static final int COPIES = 6;
    /** What the rest of Toolgate needs of the heap. */
    private static final long OTHER_USES = 100 << 20;

    private final long total;
    private final long forLarge;
    private final AtomicLong taken = new AtomicLong();

    public BodyBudget(long heapBytes) {
        this.total = Math.max(16 << 20, (heapBytes - OTHER_USES) / 4 * 3);
        this.forLarge = total / 8 * 7;
    }

    /** No body above this could ever fit. */
    long largest() {
        return forLarge / COPIES;
    }

    public Share share() {
        return new Share();
    }

    /** What one request holds. */
    public final class Share {
        private long held;
        private boolean released;

        private Share() {}

        BodyBudget budget() {
            return BodyBudget.this;
        }

        /** Makes it enough for a body of this size, if there is room now. */
        synchronized boolean cover(long bytes) {
            long more = (bytes > SMALL ? bytes * COPIES : bytes) - held;
            if (released || more <= 0) return !released;
            long limit = bytes > SMALL ? forLarge : total;
            if (taken.getAndUpdate(now -> now + more > limit ? now : now + more) + more > limit) return false;
            held += more;
            return true;
        }

        public synchronized void release() {
            taken.addAndGet(-held);
            held = 0;
            released = true;
        }
    }
}
