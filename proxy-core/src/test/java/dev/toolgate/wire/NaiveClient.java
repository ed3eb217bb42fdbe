package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts calls together as a trusting client would. It shares no code with the filters, so that it can be their oracle. */
final class NaiveClient {
    private final Map<String, Call> calls = new LinkedHashMap<>();
    /** The places of what is no call for the client to run. */
    private final Set<String> others = new HashSet<>();

    private NaiveClient() {}

    /** Pieces that belong to no call count as one without a name. */
    static List<Call> calls(Dialect dialect, String reply) {
        NaiveClient client = new NaiveClient();
        JsonNode opened = Envelopes.open(reply);
        for (JsonNode event : opened.isArray() ? opened : List.of(opened)) {
            if (dialect.equals(Dialects.CHAT)) client.chat(event);
            else if (dialect.equals(Dialects.ANTHROPIC)) client.anthropic(event);
            else if (dialect.equals(Dialects.RESPONSES)) client.responses(event);
            else client.gemini(event);
        }
        return client.calls.values().stream()
                .filter(call -> !(call.name() + call.arguments()).isEmpty())
                .toList();
    }

    private void chat(JsonNode event) {
        for (JsonNode choice : items(event.path("choices"))) {
            String place = choice.path("index").asInt() + ":";
            for (JsonNode call : items(choice.at("/delta/tool_calls")))
                join(place + call.path("index"), call.at("/function/name"), call.at("/function/arguments"));
            join(place, choice.at("/delta/function_call/name"), choice.at("/delta/function_call/arguments"));
            for (JsonNode call : items(choice.at("/message/tool_calls"))) whole(call.path("function"), "arguments");
            whole(choice.at("/message/function_call"), "arguments");
        }
    }

    private void anthropic(JsonNode event) {
        String place = event.path("index").toString();
        JsonNode block = event.path("content_block");
        if (is(event, "content_block_start")) {
            if (is(block, "tool_use")) join(place, block.path("name"), MissingNode.getInstance());
            else if (block.path("type").asText().endsWith("_tool_use")) others.add(place);
        }
        if (is(event, "content_block_delta") && !others.contains(place))
            join(place, MissingNode.getInstance(), event.at("/delta/partial_json"));
        JsonNode content = is(event, "message_start")
                ? event.at("/message/content")
                : is(event, "message") ? event.path("content") : MissingNode.getInstance();
        for (JsonNode item : items(content)) {
            if (is(item, "tool_use")) whole(item, "input");
        }
    }

    private void responses(JsonNode event) {
        String place = event.path("output_index").toString();
        JsonNode item = event.path("item");
        if (is(event, "response.output_item.added")) {
            calls.put("ended " + calls.size(), calls.getOrDefault(place, new Call("", "")));
            calls.put(place, new Call("", ""));
            if (is(item, "function_call")) join(place, item.path("name"), item.path("arguments"));
            else others.add(place);
        }
        if (is(event, "response.function_call_arguments.delta") && !others.contains(place))
            join(place, MissingNode.getInstance(), event.path("delta"));
        if (is(event, "response.output_item.done") && is(item, "function_call")) whole(item, "arguments");
        for (JsonNode output : items(event.has("type") ? event.at("/response/output") : event.path("output"))) {
            if (is(output, "function_call")) whole(output, "arguments");
        }
    }

    private void gemini(JsonNode event) {
        for (JsonNode candidate : items(event.path("candidates"))) {
            for (JsonNode part : items(candidate.at("/content/parts"))) {
                whole(part.path("functionCall"), "args");
                whole(part.path("function_call"), "args");
                items(part.at("/functionCall/partialArgs")).forEach(piece -> whole(piece, "stringValue"));
            }
        }
    }

    private void whole(JsonNode call, String arguments) {
        join("whole " + calls.size(), call.path("name"), call.path(arguments));
    }

    private void join(String place, JsonNode name, JsonNode arguments) {
        var piece = new Call(
                name.isTextual() ? name.asText() : "",
                arguments.isTextual() ? arguments.asText() : arguments.isEmpty() ? "" : arguments.toString());
        calls.merge(
                place,
                piece,
                (before, more) -> new Call(before.name() + more.name(), before.arguments() + more.arguments()));
    }

    private static boolean is(JsonNode node, String type) {
        return node.path("type").asText().equals(type);
    }

    private static Iterable<JsonNode> items(JsonNode list) {
        return list.isArray() ? list : List.of();
    }
}
