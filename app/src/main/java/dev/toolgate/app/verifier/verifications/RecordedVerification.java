package dev.toolgate.app.verifier.verifications;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Verification;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A verification as it is stored.
 *
 * @param helpful the operator's mark; null where there is none
 * @param noteStart the first words of the steering note, or ""
 * @param texts null in a list, and where none were kept
 */
public record RecordedVerification(
        UUID id,
        Instant time,
        Verification.Result outcome,
        @JsonUnwrapped Context context,
        Verification.@Nullable Cause cause,
        String detail,
        String verifierModel,
        int verifierVersion,
        int steeringVersion,
        long delayMs,
        long inputTokens,
        long outputTokens,
        @Nullable Boolean helpful,
        String noteStart,
        Verification.@Nullable Texts texts) {
    public static final int MAX_CONVERSATION_CHARS = 256 << 10;
    public static final int MAX_REPLY_CHARS = 64 << 10;
    private static final int MAX_DETAIL_BYTES = 2 << 10;
    private static final int OVERHEAD_BYTES = 8 << 10;

    /** Its texts wait whole, since masking them is work for the writer's thread. */
    static RecordedVerification of(UUID id, Verification made) {
        return new RecordedVerification(
                id,
                made.time(),
                made.result(),
                StoredText.names(made.context()),
                made.cause(),
                StoredText.cut(made.detail(), MAX_DETAIL_BYTES),
                StoredText.name(made.verifierModel()),
                made.verifierVersion(),
                made.steeringVersion(),
                made.delay().toMillis(),
                made.inputTokens(),
                made.outputTokens(),
                null,
                "",
                made.texts());
    }

    Verification.@Nullable Texts storedTexts() {
        return texts == null
                ? null
                : new Verification.Texts(
                        StoredText.abridged(texts.conversation(), MAX_CONVERSATION_CHARS),
                        reply(texts.original()),
                        reply(texts.answer()),
                        reply(texts.note()),
                        reply(texts.recall()));
    }

    private static String reply(String text) {
        return StoredText.abridged(text, MAX_REPLY_CHARS);
    }

    /** The most memory that it holds, in bytes. */
    int size() {
        return OVERHEAD_BYTES
                + (texts == null
                        ? 0
                        : 2
                                * (texts.conversation().length()
                                        + texts.original().length()
                                        + texts.answer().length()
                                        + texts.note().length()
                                        + texts.recall().length()));
    }
}
