package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.ToolCall;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Role;
import dev.toolgate.wire.WireCall;
import java.util.List;

final class ResponsesDialogue implements Dialogue {
    @Override
    public String field() {
        return "input";
    }

    @Override
    public List<Message> read(JsonNode item) {
        if (item.isTextual()) return List.of(Message.said(true, item));
        String role = Json.text(item, "role");
        if (role.equals("user") || role.equals("assistant"))
            return List.of(Message.said(role.equals("user"), item.path("content")));
        if (Json.text(item, "type").endsWith("_output")) {
            JsonNode output = item.path("output");
            boolean shell = output.path(0).has("stdout");
            return List.of(Message.result(shell ? TextNode.valueOf(output.toString()) : output));
        }
        WireCall.Kind kind = ItemCall.kindOf(item);
        if (kind == null) return List.of();
        ItemCall call = new ItemCall(kind, Json.object());
        call.restate(item, true);
        ToolCall reading = call.readings().get(0);
        return List.of(Message.call(
                reading.tool().name(), TextNode.valueOf(reading.arguments().text())));
    }

    @Override
    public void append(RequestBody request, Role role, String text) {
        input(request).addObject().put("role", role.label()).put("content", text);
    }

    /** In the input, since a reply echoes {@code instructions}. */
    @Override
    public void instruct(RequestBody request, String text) {
        input(request).addObject().put("role", "developer").put("content", text);
    }

    @Override
    public boolean isRepeatable(RequestBody request) {
        return request.get("conversation").isMissingNode()
                || request.get("conversation").isNull();
    }

    /** The input as a list that may be edited, also where the client sent a plain string. */
    static ArrayNode input(RequestBody request) {
        JsonNode given = request.get("input");
        ArrayNode input = request.editList("input");
        if (given.isTextual()) input.addObject().put("role", "user").set("content", given);
        return input;
    }
}
