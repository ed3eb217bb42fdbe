package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.json.Json;
import dev.toolgate.wire.RequestBody;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Mends the request that follows a block. The provider's stored response still holds the call, and wants an output for
 * it; and it knows nothing of the notice that the client sends back in the call's place.
 */
final class Repairs {
    static final String NOTICE_ID = "msg_toolgate_";

    private static final String BLANK_IMAGE =
            "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==";

    /** The outputs that are owed, by the id of the response or conversation. */
    private final Cache<String, List<ObjectNode>> owed = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(16 << 20)
            .weigher((String id, List<ObjectNode> outputs) ->
                    256 + id.length() + 4 * outputs.toString().length())
            .build();

    /** Notes that a response's call will get no output from the client. */
    void refused(JsonNode response, JsonNode item, String refusal) {
        if (!response.path("store").asBoolean(true)
                || Json.text(item, "call_id").isEmpty()) return;
        ObjectNode output = output(item, refusal);
        for (String id : List.of(Json.text(response, "id"), conversation(response.path("conversation")))) {
            if (id.isEmpty()) continue;
            owed.asMap()
                    .merge(
                            id,
                            List.of(output),
                            (earlier, one) -> Stream.concat(earlier.stream(), one.stream())
                                    .distinct()
                                    .toList());
        }
    }

    void apply(RequestBody request) {
        if (request.mayHold("input", NOTICE_ID)) forgetNotices(request.editList("input"));
        // Any number of requests may branch from a response, but a conversation takes each output once.
        List<ObjectNode> outputs = request.has("conversation")
                ? owed.asMap().remove(conversation(request.get("conversation")))
                : owed.getIfPresent(request.get("previous_response_id").asText(""));
        if (outputs == null) return;
        ArrayNode input = ResponsesDialogue.input(request);
        List<String> answered = Json.objects(input).stream()
                .map(item -> Json.text(item, "call_id"))
                .toList();
        int at = 0;
        for (ObjectNode output : outputs) {
            if (!answered.contains(Json.text(output, "call_id"))) input.insert(at++, output);
        }
    }

    /** Reasoning must be followed by the item that it led to. A notice steps aside for that item; with none left, the reasoning goes. */
    private static void forgetNotices(ArrayNode input) {
        List<JsonNode> mended = new ArrayList<>();
        for (int i = 0; i < input.size(); i++) {
            if (!isNotice(input.get(i))) {
                mended.add(input.get(i));
                continue;
            }
            int next = i;
            while (isNotice(input.path(next))) next++;
            int reasoning = mended.size();
            while (reasoning > 0 && isReasoning(mended.get(reasoning - 1))) reasoning--;
            boolean callFollows = Json.text(input.path(next), "type").endsWith("_call")
                    || Json.text(input.path(next), "id").startsWith("fc_");
            if (!callFollows) mended.subList(reasoning, mended.size()).clear();
            if (input.get(i).has("content"))
                mended.add(reasoning, ((ObjectNode) input.get(i)).remove(List.of("id", "status")));
        }
        input.removeAll().addAll(mended);
    }

    private static boolean isNotice(JsonNode item) {
        return Json.text(item, "id").startsWith(NOTICE_ID);
    }

    private static boolean isReasoning(JsonNode item) {
        return Json.text(item, "type").equals("reasoning")
                || Json.text(item, "id").startsWith("rs_");
    }

    private static String conversation(JsonNode value) {
        return value.isTextual() ? value.textValue() : Json.text(value, "id");
    }

    private static ObjectNode output(JsonNode call, String refusal) {
        String type = Json.text(call, "type");
        ObjectNode output = Json.object().put("type", type + "_output").put("call_id", Json.text(call, "call_id"));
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
}
