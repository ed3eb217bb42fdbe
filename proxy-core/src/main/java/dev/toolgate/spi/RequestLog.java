package dev.toolgate.spi;

import dev.toolgate.failure.Reason;
import org.jspecify.annotations.Nullable;

/** Hears of each request to the proxy. Every word is Toolgate's own, so what is counted by them is bounded. */
public interface RequestLog {
    void began();

    /** {@code failure} says why Toolgate ended it with an error of its own, if it did. */
    void ended(String route, int status, long nanos, @Nullable Reason failure);
}
