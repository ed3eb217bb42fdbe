package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Continuation;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Speaker;
import dev.toolgate.wire.WireCall;
import java.util.List;
import java.util.function.BiConsumer;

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
                    case "tool_use" ->
                        Message.call(Json.text(block, "id"), Json.text(block, "name"), block.path("input"));
                    case "tool_result" -> Message.result(Json.text(block, "tool_use_id"), block.path("content"));
                    default -> Message.said(role.equals("user"), block);
                })
                .toList();
    }

    @Override
    public void say(RequestBody request, Speaker role, String text) {
        request.editList(field()).addObject().put("role", role.label()).put("content", text);
    }

    /** A thread already holds the attempt, and each of its replies can be continued once, so it goes on from this one. */
    @Override
    public void refuse(RequestBody request, Attempt attempt) {
        ArrayNode said = Json.array();
        ArrayNode results = Json.array();
        for (Attempt.Piece piece : attempt.pieces()) {
            ObjectNode block = piece.json();
            WireCall call = piece.call();
            if (call != null) block.set("input", Attempt.argumentsOf(call));
            if (call != null && call.refusal() != null) results.add(result(block, attempt.resultOf(call)));
            if (!Json.text(block, "type").equals("text")) said.add(block);
            else if (!Json.text(block, "text").isBlank()) said.add(text(Json.text(block, "text")));
        }
        ArrayNode messages = request.editList(field());
        if (continuation(request).stored()) {
            messages.removeAll();
            request.set(
                    "thread", Json.object().put("type", "continue").set("previous_message_id", attempt.about("id")));
        } else {
            messages.addObject().put("role", "assistant").set("content", said);
        }
        messages.addObject()
                .put("role", "user")
                .set("content", results.isEmpty() ? results.add(text(attempt.notice())) : results);
        // A call that the provider's own code made is answered in the container where that code waits.
        if (!request.has("container") && attempt.about("container").has("id"))
            request.set("container", attempt.about("container").get("id"));
    }

    /**
     * Not every model takes a system message among the others, so this goes into {@code system} unless the request shows
     * that its model does. At the end, it leaves the cache, earlier thinking and a thread's fixed fields as they were.
     */
    @Override
    public void instruct(RequestBody request, String text) {
        List<RequestBody.Item> items = request.items(field());
        String last =
                items.isEmpty() ? "assistant" : items.get(items.size() - 1).role();
        boolean takesOne = continuation(request).stored()
                || items.stream().anyMatch(item -> item.role().equals("system"));
        if (!takesOne || last.equals("assistant")) {
            request.set("system", blocks(request.get("system")).add(text(text)));
            return;
        }
        ArrayNode messages = request.editList(field());
        ObjectNode closing = messages.get(messages.size() - 1) instanceof ObjectNode given && last.equals("system")
                ? given
                : messages.addObject().put("role", "system");
        closing.set("content", blocks(closing.path("content")).add(text(text)));
    }

    @Override
    public Continuation continuation(RequestBody request) {
        JsonNode thread = request.get("thread");
        return thread.isObject()
                ? new Continuation(true, Json.text(thread, "previous_message_id"), "")
                : Continuation.NONE;
    }

    /** Results come first in the first message. */
    @Override
    public void resume(RequestBody request, String previous, List<ObjectNode> results) {
        if (request.get("thread") instanceof ObjectNode thread
                && !previous.equals(Json.text(thread, "previous_message_id")))
            request.set("thread", thread.put("previous_message_id", previous));
        if (results.isEmpty()) return;
        ArrayNode messages = request.editList(field());
        ObjectNode first = messages.get(0) instanceof ObjectNode given
                        && Json.text(given, "role").equals("user")
                ? given
                : messages.insertObject(0).put("role", "user");
        ArrayNode content = blocks(first.path("content"));
        List<String> answered = content.findValuesAsText("tool_use_id");
        ArrayNode owed = Json.array();
        results.stream()
                .filter(result -> !answered.contains(Json.text(result, "tool_use_id")))
                .forEach(owed::add);
        first.set("content", owed.addAll(content));
    }

    @Override
    public boolean isRepeatable(RequestBody request) {
        return continuation(request).previous().isEmpty();
    }

    static ObjectNode result(JsonNode use, String text) {
        ObjectNode result = Json.object()
                .put("type", "tool_result")
                .put("tool_use_id", Json.text(use, "id"))
                .put("content", text)
                .put("is_error", true);
        return use.hasNonNull("toolset_name") ? result.set("toolset_name", use.get("toolset_name")) : result;
    }

    static ObjectNode text(String text) {
        return Json.object().put("type", "text").put("text", text);
    }

    /** Content as a list, also where it was a string. A blank text is refused, so none is made. */
    private static ArrayNode blocks(JsonNode content) {
        if (content instanceof ArrayNode list) return list;
        return content.asText("").isBlank() ? Json.array() : Json.array().add(text(content.asText()));
    }

    @Override
    public void results(ObjectNode item, BiConsumer<ObjectNode, String> each) {
        for (ObjectNode block : Json.objects(item.path("content"))) {
            if (Json.text(block, "type").equals("tool_result")) each.accept(block, "content");
        }
    }
}
