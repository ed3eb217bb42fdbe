package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Role;
import java.util.List;

final class AnthropicDialogue implements Dialogue {
    @Override
    public String field() {
        return "messages";
    }

    @Override
    public List<Message> read(JsonNode item) {
        String role = Json.text(item, "role");
        if (!role.equals("user") && !role.equals("assistant")) return List.of();
        if (!item.path("content").isArray()) return List.of(Message.said(role.equals("user"), item.path("content")));
        return item.get("content")
                .valueStream()
                .map(block -> switch (Json.text(block, "type")) {
                    case "tool_use" -> Message.call(Json.text(block, "name"), block.path("input"));
                    case "tool_result" -> Message.result(block.path("content"));
                    default -> Message.said(role.equals("user"), block);
                })
                .toList();
    }

    @Override
    public void append(RequestBody request, Role role, String text) {
        request.editList(field()).addObject().put("role", role.label()).put("content", text);
    }

    /** In {@code system}, since not every model takes a system message among the others. */
    @Override
    public void instruct(RequestBody request, String text) {
        String given = request.get("system").asText("");
        ArrayNode blocks = request.editList("system");
        if (!given.isBlank()) blocks.addObject().put("type", "text").put("text", given);
        blocks.addObject().put("type", "text").put("text", text);
    }
}
