package dev.toolgate.wire.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Speaker;
import dev.toolgate.wire.WireCall;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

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
            if (call.isObject())
                said.add(Message.call(Json.text(call, "id"), Json.text(call, "name"), call.path("args")));
            else if (result.isObject()) said.add(Message.result(Json.text(result, "id"), result.path("response")));
            else if (!part.path("thought").asBoolean()) said.add(Message.said(byUser, part));
        }
        return said;
    }

    /** The calls keep their signatures, and the next turn has one response for each of them and nothing else. */
    @Override
    public void refuse(RequestBody request, Attempt attempt) {
        ArrayNode contents = request.editList(field());
        Json.objects(contents).forEach(content -> content.putIfAbsent("role", TextNode.valueOf("user")));
        ArrayNode said = contents.addObject().put("role", "model").putArray("parts");
        ArrayNode results = Json.array();
        for (Attempt.Piece piece : attempt.pieces()) {
            ObjectNode part = piece.json();
            WireCall call = piece.call();
            if (call != null && call.refusal() != null) {
                ObjectNode named =
                        Json.object().put("name", call.readings().get(0).tool().name());
                if (!call.id().isEmpty()) named.put("id", call.id());
                part.remove(KeySpellings.both("functionCall"));
                said.add(part.set("functionCall", named.deepCopy().set("args", Attempt.argumentsOf(call))));
                named.putObject("response").put("error", attempt.resultOf(call));
                results.addObject().set("functionResponse", named);
            } else if (call == null
                    && (part.size() > 1 || !part.path("text").asText("-").isEmpty())) {
                said.add(part);
            }
        }
        if (results.isEmpty()) say(request, Speaker.USER, attempt.notice());
        else contents.addObject().put("role", "user").set("parts", results);
    }

    @Override
    public void say(RequestBody request, Speaker role, String text) {
        request.editList(field())
                .addObject()
                .put("role", role == Speaker.USER ? "user" : "model")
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

    @Override
    public void results(ObjectNode item, BiConsumer<ObjectNode, String> each) {
        for (ObjectNode part : Json.objects(item.path("parts"))) {
            for (String key : List.of("functionResponse", "function_response")) {
                if (part.get(key) instanceof ObjectNode result) each.accept(result, "response");
            }
        }
    }
}
