package dev.toolgate.guard.sensitive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Takes keys, tokens and card numbers out of text that is stored or logged. */
public final class Secrets {
    private static final List<SensitiveKind> KINDS =
            Stream.of(SensitiveKind.values()).filter(SensitiveKind::isSecret).toList();

    private Secrets() {}

    /** The same instance if it holds none. JSON stays JSON. */
    public static String mask(String text) {
        if (!mayHoldOne(text)) return text;
        if (!hasOddEscape(text) && !mayBeginOne(text)) return text;
        // Escapes can hide a secret from a search of the raw text, and a bare number cannot take a word in its place.
        JsonNode tree =
                text.stripLeading().startsWith("{") || text.stripLeading().startsWith("[") ? Json.tryRead(text) : null;
        if (tree == null || Json.repeatsKey(tree, Set.of())) return plain(text);
        JsonNode masked = mask(tree);
        return masked.equals(tree) ? text : masked.toString();
    }

    /** Whether a text that {@link #mask} changed may have had a secret here. */
    public static boolean holdsMask(String text) {
        return text.contains(SensitiveKind.MASK);
    }

    private static JsonNode mask(JsonNode node) {
        if (node.isArray())
            return Json.array().addAll(node.valueStream().map(Secrets::mask).toList());
        if (node.isObject()) {
            ObjectNode object = Json.object();
            node.properties().forEach(field -> object.set(plain(field.getKey()), mask(field.getValue())));
            return object;
        }
        String masked = plain(node.asText());
        return masked.equals(node.asText()) ? node : TextNode.valueOf(masked);
    }

    private static String plain(String text) {
        if (!mayHoldOne(text)) return text;
        String masked = text;
        int possible = SensitiveKind.possibleIn(text);
        for (SensitiveKind kind : KINDS) {
            // A mask ends a word, so more may begin after one.
            if (kind.isAmong(possible) || !masked.equals(text)) masked = kind.masked(masked, () -> {});
        }
        return masked;
    }

    private static boolean mayBeginOne(String text) {
        int possible = SensitiveKind.possibleIn(text);
        for (SensitiveKind kind : KINDS) {
            if (kind.isAmong(possible)) return true;
        }
        return false;
    }

    /** An escape of JSON that may stand for a character of a secret. */
    private static boolean hasOddEscape(String text) {
        return text.contains("\\u") || text.contains("\\/");
    }

    /** One quick pass, since every call is masked: a secret is a long word or many digits. */
    static boolean mayHoldOne(String text) {
        int word = 0;
        int digits = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean digit = c >= '0' && c <= '9';
            word = digit
                            || (c >= 'a' && c <= 'z')
                            || (c >= 'A' && c <= 'Z')
                            || c == '_'
                            || c == '-'
                            || c == '/'
                            || c == '+'
                    ? word + 1
                    : 0;
            digits = digit ? digits + 1 : c == ' ' || c == '-' ? digits : 0;
            if (word >= 15 || digits >= 13) return true;
        }
        return text.contains("PRIVATE KEY") || text.contains("\\u");
    }
}
