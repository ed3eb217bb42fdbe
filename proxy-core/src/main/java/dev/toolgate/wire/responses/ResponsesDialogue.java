package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Continuation;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Speaker;
import dev.toolgate.wire.SystemMessages;
import dev.toolgate.wire.WireCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

final class ResponsesDialogue implements Dialogue {
    private static final String BLANK_IMAGE =
            "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==";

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
            return List.of(
                    Message.result(Json.text(item, "call_id"), shell ? TextNode.valueOf(output.toString()) : output));
        }
        WireCall.Kind kind = ItemCall.kindOf(item);
        if (kind == null) return List.of();
        ItemCall call = new ItemCall(kind, Json.object());
        call.restate(item, true);
        return List.of(new Message.Call(call.id(), call.readings().get(0)));
    }

    @Override
    public void say(RequestBody request, Speaker role, String text) {
        input(request).addObject().put("role", role.label()).put("content", text);
    }

    /**
     * An item with an id needs the reasoning that led to it, and reasoning needs to be stored or to carry its content.
     * Where it does neither, it is left out, and the other items go back as if the client had written them.
     */
    @Override
    public void refuse(RequestBody request, Attempt attempt) {
        List<ObjectNode> items =
                attempt.pieces().stream().map(Attempt.Piece::json).toList();
        boolean stored = continuation(request).stored();
        boolean asTheyAre = items.stream().anyMatch(Notices::isReasoning)
                && items.stream()
                        .filter(Notices::isReasoning)
                        .allMatch(item -> stored
                                || item.hasNonNull("encrypted_content")
                                || !item.path("content").isEmpty());
        List<ObjectNode> added = new ArrayList<>();
        List<ObjectNode> outputs = new ArrayList<>();
        for (Attempt.Piece piece : attempt.pieces()) {
            ObjectNode item = piece.json();
            String type = Json.text(item, "type");
            WireCall call = piece.call();
            boolean refused = call != null && call.refusal() != null;
            if (call != null && refused) {
                if (type.equals("function_call"))
                    item.put("arguments", Attempt.argumentsOf(call).toString());
                outputs.add(output(item, attempt.resultOf(call)));
            }
            if (asTheyAre || type.startsWith("program")) added.add(item);
            else if (refused)
                added.add(Set.of("function_call", "custom_tool_call").contains(type) ? item.without("id") : item);
            else if (type.equals("message"))
                added.add(Json.object().put("role", "assistant").put("content", Message.textOf(item.path("content"))));
        }
        while (!added.isEmpty() && Notices.isReasoning(added.get(added.size() - 1))) added.remove(added.size() - 1);
        added.addAll(
                outputs.isEmpty()
                        ? List.of(Json.object().put("role", "user").put("content", attempt.notice()))
                        : outputs);
        ArrayNode input = input(request);
        int at = end(input);
        for (ObjectNode item : added) input.insert(at++, item);
    }

    /**
     * In the input, since a reply echoes {@code instructions}, and in its first message, since servers that turn it into
     * a chat template take it nowhere else. Where the provider keeps the beginning, it goes after the owed outputs.
     */
    @Override
    public void instruct(RequestBody request, String text) {
        Continuation kept = continuation(request);
        ArrayNode input = input(request);
        int at = 0;
        if (!kept.previous().isEmpty() || !kept.conversation().isEmpty()) at = end(input);
        else while (Json.text(input.path(at), "type").equals("additional_tools")) at++;
        if (!SystemMessages.extend(input.path(at), "input_text", text))
            input.insertObject(at).put("role", "developer").put("content", text);
    }

    /** A compaction trigger must stay the last item. */
    private static int end(ArrayNode input) {
        return input.size() - (Json.text(input.path(input.size() - 1), "type").equals("compaction_trigger") ? 1 : 0);
    }

    @Override
    public Continuation continuation(RequestBody request) {
        return new Continuation(
                request.get("store").asBoolean(true) || request.get("store").isNull(),
                request.get("previous_response_id").asText(""),
                idOf(request.get("conversation")));
    }

    static String idOf(JsonNode conversation) {
        return conversation.isTextual() ? conversation.textValue() : Json.text(conversation, "id");
    }

    @Override
    public void resume(RequestBody request, String previous, List<ObjectNode> results) {
        if (!previous.equals(continuation(request).previous()))
            request.set("previous_response_id", TextNode.valueOf(previous));
        if (results.isEmpty()) return;
        ArrayNode input = input(request);
        List<String> answered =
                Json.objects(input).stream().map(ResponsesDialogue::answers).toList();
        int at = 0;
        for (ObjectNode output : results) {
            if (!answered.contains(answers(output))) input.insert(at++, output);
        }
    }

    @Override
    public boolean isRepeatable(RequestBody request) {
        return continuation(request).conversation().isEmpty();
    }

    /** The item that answers a refused call. */
    static ObjectNode output(JsonNode call, String refusal) {
        String type = Json.text(call, "type");
        if (type.equals(ItemCall.APPROVAL))
            return Json.object()
                    .put("type", "mcp_approval_response")
                    .put("approval_request_id", Json.text(call, "id"))
                    .put("approve", false)
                    .put("reason", refusal);
        ObjectNode output = Json.object().put("type", type + "_output").put("call_id", Json.text(call, "call_id"));
        if (call.hasNonNull("caller")) output.set("caller", call.get("caller"));
        switch (type) {
            case "shell_call" ->
                output.putArray("output")
                        .addObject()
                        .put("stdout", "")
                        .put("stderr", refusal)
                        .putObject("outcome")
                        .put("type", "exit")
                        .put("exit_code", 1);
            case "apply_patch_call" -> output.put("status", "failed").put("output", refusal);
            case "computer_call" ->
                output.putObject("output").put("type", "computer_screenshot").put("image_url", BLANK_IMAGE);
            case "tool_search_call" ->
                output.put("type", "tool_search_output")
                        .put("execution", "client")
                        .putArray("tools");
            default -> output.put("output", refusal);
        }
        return output;
    }

    private static String answers(JsonNode output) {
        return Json.text(output, "call_id") + Json.text(output, "approval_request_id");
    }

    /** The input as a list that may be edited, also where the client sent a plain string. */
    private static ArrayNode input(RequestBody request) {
        JsonNode given = request.get("input");
        ArrayNode input = request.editList("input");
        if (given.isTextual()) input.addObject().put("role", "user").set("content", given);
        return input;
    }

    @Override
    public void results(ObjectNode item, BiConsumer<ObjectNode, String> each) {
        if (Json.text(item, "type").endsWith("_output")) each.accept(item, "output");
    }
}
