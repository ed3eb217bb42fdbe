package dev.toolgate.call;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.DataFile;
import dev.toolgate.json.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A client's before-tool hook, from {@code catalog.yaml}.
 *
 * @param id its name in the hook's address
 * @param events those that come before a call
 * @param shell the tool of a payload that has a bare command; "" if it sends none
 */
public record HookClient(String id, String name, List<String> events, String shell, JsonNode denialShape) {
    public static final List<HookClient> ALL = Catalog.FILE
            .path("hooks")
            .propertyStream()
            .map(row -> new HookClient(
                    row.getKey(),
                    Json.text(row.getValue(), "client"),
                    DataFile.words(row.getValue(), "events"),
                    Json.text(row.getValue(), "shell"),
                    row.getValue().path("denial")))
            .toList();

    public static @Nullable HookClient withId(String id) {
        return ALL.stream().filter(client -> client.id.equals(id)).findAny().orElse(null);
    }

    /** For a caller that is not known to be any of them: the one shape that Claude Code, Codex and Gemini CLI all obey. */
    public static JsonNode anyDenial(String reason) {
        return Json.object().put("decision", "block").put("reason", reason);
    }

    public JsonNode denial(String reason) {
        return filled(denialShape, reason);
    }

    private static JsonNode filled(JsonNode shape, String reason) {
        if (!shape.isObject()) return shape.asText().equals("$") ? TextNode.valueOf(reason) : shape;
        ObjectNode answer = Json.object();
        shape.forEachEntry((key, value) -> answer.set(key, filled(value, reason)));
        return answer;
    }
}
