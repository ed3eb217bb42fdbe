package dev.toolgate.wire.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Speaker;
import dev.toolgate.wire.SystemMessages;
import dev.toolgate.wire.WireCall;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

final class ChatDialogue implements Dialogue {
    @Override
    public String field() {
        return "messages";
    }

    @Override
    public List<Message> read(JsonNode item) {
        String role = Json.text(item, "role");
        if (role.equals("tool") || role.equals("function"))
            return List.of(Message.result(Json.text(item, "tool_call_id"), item.path("content")));
        if (!role.equals("user") && !role.equals("assistant")) return List.of();
        List<Message> said = new ArrayList<>(List.of(Message.said(role.equals("user"), item.path("content"))));
        for (ObjectNode call : Json.objects(item.path("tool_calls"))) {
            JsonNode body = call.has("custom") ? call.get("custom") : call.path("function");
            said.add(Message.call(
                    Json.text(call, "id"),
                    Json.text(body, "name"),
                    body.has("input") ? body.get("input") : body.path("arguments")));
        }
        if (item.path("function_call").has("name"))
            said.add(Message.call(
                    "", Json.text(item.get("function_call"), "name"), item.at("/function_call/arguments")));
        return said;
    }

    @Override
    public void say(RequestBody request, Speaker role, String text) {
        request.editList(field()).addObject().put("role", role.label()).put("content", text);
    }

    /** Mistral takes no user's message straight after a result, nor two of the assistant's in a row. */
    @Override
    public void refuse(RequestBody request, Attempt attempt) {
        ArrayNode messages = request.editList(field());
        ObjectNode said = Json.object().put("role", "assistant").put("content", "");
        attempt.pieces().forEach(piece -> said.setAll(piece.json()));
        for (String list : ChatReply.REASONING_LISTS) {
            if (attempt.about(list).isArray()) said.set(list, attempt.about(list));
        }
        JsonNode last = messages.path(messages.size() - 1);
        if (Json.text(last, "role").equals("assistant") && !last.has("tool_calls")) {
            // The client had begun the reply for the model.
            said.put(
                    "content",
                    Message.textOf(messages.remove(messages.size() - 1).path("content")) + Json.text(said, "content"));
            request.remove("continue_final_message", "add_generation_prompt");
        }
        messages.add(said);
        List<WireCall> refused = attempt.refused().stream()
                .filter(call -> !call.readings().isEmpty())
                .toList();
        if (refused.isEmpty()) say(request, Speaker.USER, attempt.notice());
        else if (Json.text(said, "content").isEmpty()) said.putNull("content");
        for (WireCall call : refused)
            messages.add(((ChatCall) call).replayIn(said).put("content", attempt.resultOf(call)));
    }

    /** In the first message, the only place where Qwen's templates take it. The provider's cache is lost for this turn. */
    @Override
    public void instruct(RequestBody request, String text) {
        ArrayNode messages = request.editList(field());
        if (!SystemMessages.extend(messages.path(0), "text", text))
            messages.insertObject(0).put("role", "system").put("content", text);
    }

    @Override
    public void results(ObjectNode item, BiConsumer<ObjectNode, String> each) {
        if (Json.text(item, "role").matches("tool|function")) each.accept(item, "content");
    }
}
