package dev.toolgate.wire.converse;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Speaker;
import dev.toolgate.wire.WireCall;
import java.util.List;
import java.util.function.BiConsumer;

final class ConverseDialogue implements Dialogue {
    @Override
    public String field() {
        return "messages";
    }

    @Override
    public List<Message> read(JsonNode item) {
        boolean byUser = Json.text(item, "role").equals("user");
        return item.path("content")
                .valueStream()
                .map(block -> {
                    JsonNode use = block.path("toolUse");
                    JsonNode result = block.path("toolResult");
                    if (use.isObject())
                        return Message.call(Json.text(use, "toolUseId"), Json.text(use, "name"), use.path("input"));
                    if (!result.isObject()) return Message.said(byUser, block);
                    return new Message.Result(
                            Json.text(result, "toolUseId"),
                            result.path("content")
                                    .valueStream()
                                    .map(part ->
                                            part.has("json") ? part.get("json").toString() : Json.text(part, "text"))
                                    .collect(joining("\n")));
                })
                .toList();
    }

    @Override
    public void results(ObjectNode item, BiConsumer<ObjectNode, String> each) {
        for (ObjectNode block : Json.objects(item.path("content"))) {
            if (block.get("toolResult") instanceof ObjectNode result) each.accept(result, "content");
        }
    }

    @Override
    public void say(RequestBody request, Speaker role, String text) {
        request.editList(field())
                .addObject()
                .put("role", role.label())
                .putArray("content")
                .add(text(text));
    }

    /** What the provider ran itself is left out: a stream does not give it in the form in which it is taken back. */
    @Override
    public void refuse(RequestBody request, Attempt attempt) {
        ArrayNode said = Json.array();
        ArrayNode results = Json.array();
        for (Attempt.Piece piece : attempt.pieces()) {
            ObjectNode block = piece.json();
            WireCall call = piece.call();
            if (call != null && call.kind() == WireCall.Kind.CLIENT) {
                said.addObject()
                        .putObject("toolUse")
                        .put("toolUseId", call.id())
                        .put("name", Json.text(block, "name"))
                        .set("input", Attempt.argumentsOf(call));
                results.addObject()
                        .putObject("toolResult")
                        .put("toolUseId", call.id())
                        .putArray("content")
                        .add(text(attempt.resultOf(call)));
            } else if (block.has("reasoningContent")) {
                said.add(block.get("reasoningContent").isEmpty() ? streamedReasoning(block) : block);
            } else if (!Json.text(block, "text").isBlank()) {
                said.add(text(Json.text(block, "text")));
            }
        }
        if (!results.isEmpty()) ConverseFormat.keepConfigured(request);
        ArrayNode messages = request.editList(field());
        // Roles must alternate, so a reply that went on from a prefill joins it.
        ArrayNode reply = messages.get(messages.size() - 1) instanceof ObjectNode last
                        && Json.text(last, "role").equals("assistant")
                        && last.get("content") instanceof ArrayNode begun
                ? begun
                : messages.addObject().put("role", "assistant").putArray("content");
        reply.addAll(said);
        messages.addObject()
                .put("role", "user")
                .set("content", results.isEmpty() ? results.add(text(attempt.notice())) : results);
    }

    @Override
    public void instruct(RequestBody request, String text) {
        request.editList("system").add(text(text));
    }

    static ObjectNode text(String text) {
        return Json.object().put("text", text);
    }

    private static ObjectNode streamedReasoning(ObjectNode pieces) {
        ObjectNode block = Json.object();
        ObjectNode content = block.putObject("reasoningContent");
        if (pieces.has("redactedContent")) content.set("redactedContent", pieces.get("redactedContent"));
        else
            content.set(
                    "reasoningText",
                    text(Json.text(pieces, "text")).setAll(pieces.deepCopy().retain("signature")));
        return block;
    }
}
