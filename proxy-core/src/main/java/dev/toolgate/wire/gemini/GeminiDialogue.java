package dev.toolgate.wire.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Role;
import java.util.ArrayList;
import java.util.List;

final class GeminiDialogue implements Dialogue {
    @Override
    public String field() {
        return "contents";
    }

    @Override
    public List<Message> read(JsonNode item) {
        boolean byUser = !Json.text(item, "role").equals("model");
        List<Message> said = new ArrayList<>();
        for (ObjectNode part : Json.objects(item.path("parts"))) {
            JsonNode call = part.has("function_call") ? part.get("function_call") : part.path("functionCall");
            JsonNode result =
                    part.has("function_response") ? part.get("function_response") : part.path("functionResponse");
            if (call.isObject()) said.add(Message.call(Json.text(call, "name"), call.path("args")));
            else if (result.isObject()) said.add(Message.result(result.path("response")));
            else if (!part.path("thought").asBoolean()) said.add(Message.said(byUser, part));
        }
        return said;
    }

    @Override
    public void append(RequestBody request, Role role, String text) {
        request.editList(field())
                .addObject()
                .put("role", role == Role.USER ? "user" : "model")
                .putArray("parts")
                .addObject()
                .put("text", text);
    }

    @Override
    public void instruct(RequestBody request, String text) {
        String key = request.has("system_instruction") ? "system_instruction" : "systemInstruction";
        ObjectNode content = request.get(key) instanceof ObjectNode given ? given : Json.object();
        List<ObjectNode> parts = Json.objects(content.path("parts"));
        content.putArray("parts").addAll(parts).addObject().put("text", text);
        request.set(key, content);
    }
}
