package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.spi.Verification;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** How the verifier's pages say outcomes, causes and figures. It is in the model as {@code say}. */
final class VerificationLabels {
    private static final String NONE = "–";

    public String outcome(Verification.Result outcome) {
        return StringUtils.capitalize(StoredText.of(outcome).replace('_', ' '));
    }

    public String key(Enum<?> constant) {
        return StoredText.of(constant);
    }

    public String meaning(Verification.Result outcome) {
        return switch (outcome) {
            case PASSED -> "The verifier found nothing to correct. The client got the original reply.";
            case STEERED -> "The model was asked again with the verifier's note. The client got the recall.";
            case SHADOWED -> "The verifier would have steered. In shadow mode, the client got the original reply.";
            case FAILED_OPEN -> "The check did not finish, so the original reply stood.";
            case SKIPPED -> "The turn was due, and was not checked. The client got the original reply.";
        };
    }

    public String cause(Verification.Cause cause) {
        return switch (cause) {
            case NO_TEXT -> "The reply had no text";
            case TOO_LARGE -> "The reply was too large";
            case BREAKER_OPEN -> "The breaker was open";
            case VERIFIER_ERROR -> "The verifier failed";
            case VERIFIER_TIMEOUT -> "The verifier timed out";
            case BAD_VERDICT -> "The verdict was unreadable";
            case RECALL_FAILED -> "The recall failed";
            case CLIENT_LEFT -> "The client left";
        };
    }

    public String delay(@Nullable Long millis) {
        if (millis == null) return NONE;
        return millis < 1_000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1_000.0);
    }

    public String rate(@Nullable Double share) {
        return share == null ? NONE : String.format(Locale.ROOT, "%.1f%%", share * 100);
    }

    public String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }
}
