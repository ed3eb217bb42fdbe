package dev.toolgate.wire.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Role;
import java.util.ArrayList;
import java.util.List;

final class ChatDialogue implements Dialogue {
    @Override
    public String field() {
        return "messages";
    }

    @Override
    public List<Message> read(JsonNode item) {
        String role = Json.text(item, "role");
        if (role.equals("tool") || role.equals("function")) return List.of(Message.result(item.path("content")));
        if (!role.equals("user") && !role.equals("assistant")) return List.of();
        List<Message> said = new ArrayList<>(List.of(Message.said(role.equals("user"), item.path("content"))));
        for (ObjectNode call : Json.objects(item.path("tool_calls"))) {
            JsonNode body = call.has("custom") ? call.get("custom") : call.path("function");
            said.add(Message.call(
                    Json.text(body, "name"), body.has("input") ? body.get("input") : body.path("arguments")));
        }
        if (item.path("function_call").has("name"))
            said.add(Message.call(Json.text(item.get("function_call"), "name"), item.at("/function_call/arguments")));
        return said;
    }

    @Override
    public void append(RequestBody request, Role role, String text) {
        request.editList(field()).addObject().put("role", role.label()).put("content", text);
    }

    /** At the end, so that the provider's cache of all before it still holds. */
    @Override
    public void instruct(RequestBody request, String text) {
        request.editList(field()).addObject().put("role", "system").put("content", text);
    }
}
