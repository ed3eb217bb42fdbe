package dev.toolgate.verifier;

import dev.toolgate.spi.Verification;
import org.jspecify.annotations.Nullable;

/**
 * What the verifier's model said of one reply.
 *
 * @param note its steering; null if it passed the reply, or failed
 * @param failure why there is no verdict; null if there is one
 * @param answer its last reply, whole; or the failure in words
 */
public record Critique(
        @Nullable String note,
        Verification.@Nullable Cause failure,
        String answer,
        long inputTokens,
        long outputTokens) {}
