package dev.toolgate.app.calls.conversations;

import dev.toolgate.app.calls.ShownArguments;
import java.time.Instant;

/**
 * One agent's conversation. A text that is not known is empty.
 *
 * @param opening the start of its first request, masked
 * @param masked how many values were masked in its tools' results
 */
public record Conversation(
        String id,
        String agent,
        String client,
        String folder,
        Instant started,
        Instant lastSeen,
        long calls,
        long blocked,
        long inputTokens,
        long outputTokens,
        long masked,
        String opening) {
    public String shownOpening() {
        return ShownArguments.visible(opening);
    }
}
