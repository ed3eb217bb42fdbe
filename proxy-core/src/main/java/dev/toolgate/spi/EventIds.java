package dev.toolgate.spi;

import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Version 7 UUIDs: the time, to a quarter of a microsecond, then a count that starts at random on each node. */
public final class EventIds {
    private final AtomicLong count = new AtomicLong(new SecureRandom().nextLong() >>> 3);

    public UUID next(Instant time) {
        long fraction = time.get(ChronoField.NANO_OF_SECOND) % 1_000_000 * 4096L / 1_000_000;
        return new UUID(time.toEpochMilli() << 16 | 0x7000 | fraction, Long.MIN_VALUE | count.incrementAndGet());
    }

    /** Sorts before every id of this millisecond and later. */
    public static UUID firstAt(Instant time) {
        return new UUID(Math.max(0, time.toEpochMilli()) << 16, 0);
    }
}
