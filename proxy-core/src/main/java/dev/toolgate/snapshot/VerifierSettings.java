package dev.toolgate.snapshot;

import org.jspecify.annotations.Nullable;

/**
 * When and how a second model checks a tenant's replies.
 *
 * @param model {@code upstream:model?name=value}; null turns the verifier off
 * @param maxHistory how many of the last messages it is shown; null for all
 * @param keepText whether the conversation and the replies are kept with each verification
 */
public record VerifierSettings(
        @Nullable VerifierModel model,
        Mode mode,
        int frequency,
        @Nullable Integer maxHistory,
        int maxConsecutiveFailures,
        int cooldownSeconds,
        int ttftTimeoutSeconds,
        int timeoutSeconds,
        double toolFollowupWeight,
        boolean verifyToolTurns,
        boolean verifyOnLoop,
        boolean keepText) {

    public static final VerifierSettings STOCK =
            new VerifierSettings(null, Mode.ENFORCE, 10, null, 5, 300, 30, 120, 0.2, false, false, true);

    /** In shadow mode the verdict is only recorded, and the reply does not wait for it. */
    public enum Mode {
        ENFORCE,
        SHADOW
    }
}
