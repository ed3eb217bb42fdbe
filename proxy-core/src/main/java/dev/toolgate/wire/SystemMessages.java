package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;

/** The system and developer messages that Chat and Responses share. */
public final class SystemMessages {
    private SystemMessages() {}

    /** Adds text to the item if it is such a message, and says whether it is. */
    public static boolean extend(JsonNode item, String partType, String text) {
        String role = Json.text(item, "role");
        if (!(role.equals("system") || role.equals("developer")) || !item.hasNonNull("content")) return false;
        if (item.get("content") instanceof ArrayNode parts)
            parts.addObject().put("type", partType).put("text", "\n\n" + text);
        else ((ObjectNode) item).put("content", item.get("content").asText() + "\n\n" + text);
        return true;
    }
}
