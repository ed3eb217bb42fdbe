package dev.toolgate.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.HookClient;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.failure.Reason;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.json.Json;
import dev.toolgate.wire.WireCall;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a before-tool hook was given. A name that it lacks is empty. */
record HookPayload(ToolCall call, String session, String folder, String model) {
    private static final int LONGEST_NAME = 200;
    private static final int LONGEST_FOLDER = 4096;
    private static final Set<String> ARGUMENTS = Set.of("tool_input", "toolArgs");

    /** Null for any other event. Throws a Failure for a payload that cannot be read. */
    static @Nullable HookPayload read(HookClient client, byte[] body) {
        if (!(Json.tryRead(body) instanceof ObjectNode json) || json.isEmpty())
            throw Reason.BAD_REQUEST.because("The hook's payload is not a JSON object with a call in it");
        if (Json.repeatsKey(json, ARGUMENTS)) throw Reason.BAD_REQUEST.because("The hook's payload repeats a key");
        String event = Json.text(json, "hook_event_name");
        String tool = first(json, Integer.MAX_VALUE, "tool_name", "toolName");
        JsonNode given = json.has("tool_input") ? json.get("tool_input") : json.get("toolArgs");
        if (event.isEmpty()) {
            if ((tool.isEmpty() && given == null)
                    || Stream.of("toolResult", "tool_response", "error").anyMatch(json::hasNonNull)) return null;
        } else if (!client.events().contains(event)) {
            if (HookClient.ALL.stream().noneMatch(other -> other.events().contains(event))) return null;
            throw new Misdirected(
                    "The event " + event + " is another client's, and this address is for " + client.id());
        }
        boolean bare = tool.isEmpty() && !client.shell().isEmpty() && json.has("command");
        Tool called =
                WireCall.tool(bare ? client.shell() : tool, event.contains("MCP") ? "mcp__server" : null, "function");
        String folder = first(json, LONGEST_FOLDER, "cwd");
        return new HookPayload(
                new ToolCall(
                        called,
                        bare ? Arguments.of(Json.object().set("command", json.get("command"))) : arguments(given)),
                first(json, LONGEST_NAME, "session_id", "sessionId", "conversation_id"),
                WorkingFolder.of(
                                folder.isEmpty() ? json.at("/workspace_roots/0").asText() : folder)
                        .text(),
                first(json, LONGEST_NAME, "model"));
    }

    /** The payload of another client than the address names, which would not obey this one's denial. */
    static final class Misdirected extends RuntimeException {
        Misdirected(String message) {
            super(message, null, false, false);
        }
    }

    /** A patch may come as bare text. Any other text must be JSON, or is unknown. */
    private static Arguments arguments(@Nullable JsonNode given) {
        return given != null && given.asText().stripLeading().startsWith("*** ")
                ? Arguments.freeForm(given.asText())
                : Arguments.of(given);
    }

    private static String first(ObjectNode json, int longest, String... keys) {
        String text = Stream.of(keys)
                .map(key -> Json.text(json, key))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("");
        return text.substring(0, Math.min(text.length(), longest));
    }
}
