package dev.toolgate.wire.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.ToolNames;
import java.util.List;

/** Gemini's keys, in either spelling. */
final class KeySpellings {
    private KeySpellings() {}

    /** Both spellings of a camel-case key. */
    static List<String> both(String camel) {
        return List.of(camel, ToolNames.plain(camel));
    }

    /** The spelling that this object uses. */
    static String in(JsonNode holder, String camel, String snake) {
        if (holder.has(camel) && holder.has(snake))
            throw FrameReader.unreadable("it has both " + camel + " and " + snake);
        return holder.has(snake) ? snake : camel;
    }
}
