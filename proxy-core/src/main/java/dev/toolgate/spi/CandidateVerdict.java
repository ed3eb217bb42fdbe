package dev.toolgate.spi;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How a candidate prompt's verdict on one turn compares with the published prompt's.
 *
 * @param texts only where they disagree, and the tenant keeps texts; the note is that of whichever steers
 */
public record CandidateVerdict(
        UUID candidate, Agreement agreement, String upstream, Verification.@Nullable Texts texts) {
    public enum Agreement {
        AGREED,
        CANDIDATE_STEERS,
        PUBLISHED_STEERS,
        FAILED
    }
}
