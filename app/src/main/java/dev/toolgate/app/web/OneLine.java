package dev.toolgate.app.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import org.jspecify.annotations.Nullable;

/**
 * Any text in a one-line input, which would drop its line breaks. Text that is empty or holds a control character is
 * shown as a JSON string; all other text, ordinary quotes included, is shown and read as it is.
 */
public final class OneLine {
    private OneLine() {}

    public static String show(String text) {
        return needsQuotes(text) ? TextNode.valueOf(text).toString() : text;
    }

    public static String read(String shown) {
        String inner = unquoted(shown);
        return inner != null && needsQuotes(inner) ? inner : shown;
    }

    private static boolean needsQuotes(String text) {
        return text.isEmpty()
                || text.chars().anyMatch(c -> c < ' ')
                || !read(text).equals(text);
    }

    private static @Nullable String unquoted(String text) {
        JsonNode json = text.startsWith("\"") ? Json.tryRead(text) : null;
        return json == null ? null : json.textValue();
    }
}
