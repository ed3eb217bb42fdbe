package dev.toolgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolgate.json.Json;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What the strictest provider of each format refuses. Every request to a {@link ScriptedProvider} must pass these, so a
 * feature that composes a request cannot break one unseen. It also keeps what providers keep: threads and responses.
 */
final class ProviderRules {
    /** In an answer, stands for a signature over the request's system prompt, tools and messages. */
    static final String SIGNATURE = "@signature";

    /** The calls that each stored reply waits for, with their callers. */
    private final Map<String, Map<String, JsonNode>> waiting = new HashMap<>();

    private final Set<String> continued = new HashSet<>();
    private boolean signsCalls;

    private static final class Refused extends RuntimeException {
        Refused(String message) {
            super(message);
        }
    }

    private static void require(boolean rule, String otherwise) {
        if (!rule) throw new Refused(otherwise);
    }

    /** Null if the request is accepted. */
    synchronized String objection(ScriptedProvider.Request request) {
        JsonNode body = request.json();
        String path = request.target().split("\\?", 2)[0];
        if (body == null) return null;
        try {
            require(!body.path("tools").isArray() || !body.get("tools").isEmpty(), "tools must not be empty");
            if (path.endsWith("/chat/completions")) chat(body);
            else if (path.endsWith("/messages")) anthropic(body, String.valueOf(request.header("anthropic-beta")));
            else if (path.endsWith("awPredict") || path.contains("/invoke"))
                hostedClaude(body, String.valueOf(request.header("anthropic-beta")));
            else if (path.contains("/converse")) converse(body);
            else if (path.endsWith("/responses")) responses(body);
            else if (path.endsWith("enerateContent")) gemini(body);
            return null;
        } catch (Refused refused) {
            return refused.getMessage();
        }
    }

    /** Signs an answer's thinking, and notes what it leaves waiting. */
    synchronized Answer issue(ScriptedProvider.Request request, Answer answer) {
        if (!(answer.chunks() instanceof List<byte[]> chunks) || answer.status() != 200 || request.json() == null)
            return answer;
        String text = answer.text();
        signsCalls |= text.contains("\"thoughtSignature\"");
        continued.add(request.json().at("/thread/previous_message_id").asText());
        List<JsonNode> events = text.lines()
                .map(line -> Json.tryRead(line.replaceFirst("^data: ", "")))
                .filter(Objects::nonNull)
                .toList();
        Map<String, JsonNode> calls = new HashMap<>();
        for (JsonNode event : events) {
            for (JsonNode typed : event.findParents("call_id"))
                calls.put(Json.text(typed, "call_id"), typed.path("caller"));
            for (JsonNode block :
                    event.has("content_block") ? List.of(event.get("content_block")) : event.path("content"))
                if (Json.text(block, "type").equals("tool_use"))
                    calls.put(Json.text(block, "id"), MissingNode.getInstance());
        }
        events.stream().limit(1).map(first -> first.findPath("id").asText()).forEach(id -> waiting.put(id, calls));
        if (!text.contains(SIGNATURE)) return answer;
        String signature =
                signature(request.json(), request.json().path("messages").size());
        return answer.withChunks(chunks.stream()
                .map(chunk ->
                        new String(chunk, UTF_8).replace(SIGNATURE, signature).getBytes(UTF_8))
                .toList());
    }

    private static void chat(JsonNode body) {
        require(!body.has("tool_choice") || body.has("tools"), "tool_choice needs tools");
        Set<String> open = new HashSet<>();
        String before = "";
        for (JsonNode message : body.path("messages")) {
            String role = Json.text(message, "role");
            require(
                    before.isEmpty() || !Set.of("system", "developer").contains(role),
                    "System message must be at the beginning.");
            require(!(before.equals("tool") && role.equals("user")), "Unexpected role 'user' after role 'tool'");
            require(!(before.equals("assistant") && role.equals("assistant")), "Roles must alternate");
            require(
                    role.equals("tool") ? open.remove(Json.text(message, "tool_call_id")) : open.isEmpty(),
                    "Calls and tool messages do not pair");
            for (JsonNode call : message.path("tool_calls")) {
                require(
                        !Json.text(call, "id").isEmpty() && open.add(Json.text(call, "id")),
                        "A call needs an id of its own");
                require(
                        call.has("custom")
                                || Json.tryRead(call.at("/function/arguments").asText()) != null,
                        "Arguments must be JSON");
            }
            before = role;
        }
        require(open.isEmpty(), "A call has no tool message");
    }

    private void anthropic(JsonNode body, String betas) {
        boolean drops = body.at("/thinking/block_binding/prefix_mismatch_behavior")
                .asText()
                .equals("drop_block");
        require(
                !drops || betas.contains("thinking-binding-controls-2026-08-01"),
                "thinking.block_binding: Extra inputs are not permitted");
        require(
                !drops
                        || Set.of("enabled", "adaptive")
                                .contains(body.at("/thinking/type").asText()),
                "thinking.type is wrong");
        require(
                !body.has("tools")
                        || body.get("tools")
                                .valueStream()
                                .anyMatch(tool -> !tool.path("defer_loading").asBoolean()),
                "All tools are deferred");
        String previous = body.at("/thread/previous_message_id").asText();
        require(previous.isEmpty() || !continued.contains(previous), "thread_already_continued");
        Set<String> open =
                new HashSet<>(waiting.getOrDefault(previous, Map.of()).keySet());
        JsonNode messages = body.path("messages");
        for (int i = 0; i < messages.size(); i++) {
            JsonNode content = messages.get(i).path("content");
            require(
                    !Json.text(messages.get(i), "role").equals("system")
                            || i == messages.size() - 1
                            || Json.text(messages.get(i + 1), "role").equals("assistant"),
                    "role 'system' must precede an 'assistant' message or end the array");
            require(
                    content.isTextual() ? !content.asText().isBlank() : !content.isEmpty(),
                    "content must not be empty");
            content.valueStream()
                    .takeWhile(block -> block.has("tool_use_id"))
                    .forEach(result -> open.remove(Json.text(result, "tool_use_id")));
            require(open.isEmpty(), "tool_use ids were found without tool_result blocks immediately after");
            for (JsonNode block : content) {
                String type = Json.text(block, "type");
                require(
                        !type.equals("text") || !Json.text(block, "text").isBlank(),
                        "text content blocks must not be blank");
                require(
                        !type.equals("tool_use")
                                || (block.path("input").isObject() && open.add(Json.text(block, "id"))),
                        "tool_use is malformed");
                String signature = Json.text(block, "signature");
                require(!type.equals("thinking") || !signature.isEmpty(), "Invalid `signature` in `thinking` block");
                require(
                        drops || !signature.startsWith("bound-") || signature.equals(signature(body, i)),
                        "Invalid `signature` in `thinking` block. The block is bound to a different conversation.");
            }
        }
        require(open.isEmpty(), "tool_use ids were found without tool_result blocks immediately after");
    }

    private void hostedClaude(JsonNode body, String betas) {
        require(
                body.has("anthropic_version") && !body.has("model"),
                "anthropic_version is required, and model is not permitted");
        anthropic(body, betas + body.path("anthropic_beta"));
    }

    private static void converse(JsonNode body) {
        require(
                !body.has("toolConfig") || !body.at("/toolConfig/tools").isEmpty(),
                "toolConfig needs at least one tool");
        require(
                body.has("toolConfig") || body.path("messages").findValue("toolUse") == null,
                "The toolConfig field must be defined when using toolUse and toolResult content blocks");
        String before = "assistant";
        List<String> open = List.of();
        for (JsonNode message : body.path("messages")) {
            require(
                    !before.equals(Json.text(message, "role")),
                    "A conversation must alternate between user and assistant roles");
            require(
                    !message.path("content").isEmpty()
                            && message.findValuesAsText("text").stream().noneMatch(String::isBlank),
                    "The text field is blank");
            before = Json.text(message, "role");
            List<String> ids = message.findValuesAsText("toolUseId");
            require(before.equals("assistant") || ids.equals(open), "Expected toolResult blocks for each toolUse");
            open = ids;
        }
    }

    private static String signature(JsonNode body, int messages) {
        return "bound-"
                + List.of(
                                body.path("system").toString(),
                                body.path("tools").toString(),
                                body.path("messages")
                                        .valueStream()
                                        .limit(messages)
                                        .map(JsonNode::toString)
                                        .toList())
                        .hashCode();
    }

    private void responses(JsonNode body) {
        List<JsonNode> tools = body.path("tools").valueStream().toList();
        require(
                tools.stream().anyMatch(tool -> Json.text(tool, "type").equals("tool_search") && !tool.has("execution"))
                        == tools.stream().anyMatch(tool -> tool.findValue("defer_loading") != null),
                "tool_search and a deferred tool need each other");
        Map<String, JsonNode> open = new HashMap<>(
                waiting.getOrDefault(body.path("previous_response_id").asText(), Map.of()));
        boolean chained = body.has("previous_response_id") || body.has("conversation");
        JsonNode input = body.path("input");
        for (int i = 0; i < input.size(); i++) {
            JsonNode item = input.get(i);
            String type = Json.text(item, "type");
            require(
                    !type.equals("compaction_trigger") || i == input.size() - 1,
                    "compaction_trigger must be the final input item");
            require(
                    chained
                            || i == 0
                            || !item.has("content")
                            || !Set.of("system", "developer").contains(Json.text(item, "role"))
                            || Json.text(input.get(i - 1), "type").equals("additional_tools"),
                    "System message must be at the beginning.");
            if (type.equals("reasoning")) {
                require(input.path(i + 1).has("id"), "reasoning was provided without its required following item");
                require(
                        body.path("store").asBoolean(true) || item.has("encrypted_content"),
                        "Items are not persisted when `store` is set to false");
            }
            if (type.endsWith("_call") && item.has("call_id"))
                open.put(Json.text(item, "call_id"), item.path("caller"));
            if (!type.endsWith("_output")) continue;
            JsonNode caller = open.remove(Json.text(item, "call_id"));
            require(caller == null || caller.equals(item.path("caller")), "An output must repeat its call's caller");
        }
        require(open.isEmpty(), "No tool output found for function call");
    }

    private void gemini(JsonNode body) {
        int open = 0;
        for (JsonNode content : body.path("contents")) {
            List<JsonNode> calls = content.path("parts")
                    .valueStream()
                    .filter(part -> part.has("functionCall"))
                    .toList();
            require(!content.path("parts").isEmpty(), "contents.parts must not be empty");
            require(
                    content.findValues("functionResponse").size() == open,
                    "The number of function responses must equal the number of calls");
            require(
                    !signsCalls || calls.isEmpty() || calls.get(0).has("thoughtSignature"),
                    "Function call is missing a thought_signature");
            open = calls.size();
        }
        require(open == 0, "A function call has no response");
    }
}
