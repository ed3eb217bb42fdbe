package dev.toolgate.spi;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One due turn, and what the verifier made of it.
 *
 * @param cause why it failed open or was skipped; otherwise null
 * @param detail that cause in words, or ""
 * @param delay how much longer the client waited
 * @param inputTokens spent on the verifier and the recall, as are {@code outputTokens}
 * @param texts null where the tenant keeps none
 */
public record Verification(
        Instant time,
        Context context,
        Result result,
        @Nullable Cause cause,
        String detail,
        String verifierModel,
        int verifierVersion,
        int steeringVersion,
        Duration delay,
        long inputTokens,
        long outputTokens,
        @Nullable Texts texts) {

    /** In shadow mode, a verdict that would have steered is shadowed. */
    public enum Result {
        PASSED,
        STEERED,
        SHADOWED,
        FAILED_OPEN,
        SKIPPED
    }

    public enum Cause {
        NO_TEXT,
        TOO_LARGE,
        BREAKER_OPEN,
        VERIFIER_ERROR,
        VERIFIER_TIMEOUT,
        BAD_VERDICT,
        RECALL_FAILED,
        CLIENT_LEFT
    }

    /**
     * Each is "" where there was none.
     *
     * @param conversation as the verifier was shown it
     * @param answer the verifier's last reply, whole
     */
    public record Texts(String conversation, String original, String answer, String note, String recall) {}
}
