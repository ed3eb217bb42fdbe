package dev.toolgate.policy;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * For whom, until when and why a rule or an exception holds.
 *
 * @param until null for no end
 */
public record Limits(
        TextPattern agents,
        @Nullable Instant until,
        @Nullable String note) {
    public static final Limits NONE = new Limits(TextPattern.ANY, null, null);

    public boolean hasEnded(Instant now) {
        return until != null && !now.isBefore(until);
    }
}
