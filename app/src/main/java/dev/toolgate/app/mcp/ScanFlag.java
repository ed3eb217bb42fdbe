package dev.toolgate.app.mcp;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.springframework.util.StringUtils;

/**
 * One reason for which the scan flags a tool.
 *
 * @param evidence for an operator alone: it quotes the server, so no model is shown it
 */
record ScanFlag(Kind kind, String evidence) {
    enum Kind {
        CHANGED("its definition has changed since it was pinned"),
        HIDDEN_CHARACTERS("its definition holds hidden characters"),
        INSTRUCTIONS("its definition holds instructions aimed at the model"),
        TOO_LARGE("its definition is too large to scan");

        final String reason;

        Kind(String reason) {
            this.reason = reason;
        }

        @JsonValue
        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public String label() {
        return StringUtils.capitalize(kind.word().replace('_', ' '));
    }
}
