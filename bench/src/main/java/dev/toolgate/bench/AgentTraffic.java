package dev.toolgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** A coding agent's requests and replies, in Anthropic's format. */
final class AgentTraffic {
    /** In {@code commands.txt} and in a reply, this stands for a word that is new each time. */
    static final String FRESH = "@";

    private static final int PIECE = 16;

    private AgentTraffic() {}

    static Target askedOf(Target target) {
        return target.at("/v1/messages").with("x-api-key", "bench").with("anthropic-version", "2023-06-01");
    }

    static String request(String model, int bytes) {
        ObjectNode request = (ObjectNode) requireNonNull(Json.tryRead(Workload.request(true, 20, bytes)));
        ArrayNode tools = Json.array();
        for (JsonNode tool : request.path("tools")) {
            ObjectNode function = (ObjectNode) tool.path("function");
            tools.add(function.set("input_schema", function.remove("parameters")));
        }
        ((ObjectNode) tools.get(0)).put("name", "Bash");
        return request.put("model", model)
                .put("max_tokens", 4096)
                .set("tools", tools)
                .toString();
    }

    /** A stream for each command. */
    static List<String> replies() throws IOException {
        try (InputStream in = requireNonNull(AgentTraffic.class.getResourceAsStream("/commands.txt"))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> reply(line.replace("\\n", "\n")))
                    .toList();
        }
    }

    private static String reply(String command) {
        StringBuilder reply = new StringBuilder()
                .append(event("message_start", """
                        ,"message":{"id":"msg_1","type":"message","role":"assistant","model":"bench","content":[],\
                        "stop_reason":null,"usage":{"input_tokens":12000,"output_tokens":1}}"""))
                .append(event(
                        "content_block_start", ",\"index\":0,\"content_block\":{\"type\":\"text\",\"text\":\"\"}"))
                .append(delta(0, "text_delta", "text", Workload.TEXT))
                .append(event("content_block_stop", ",\"index\":0"))
                .append(event("content_block_start", """
                        ,"index":1,"content_block":{"type":"tool_use","id":"toolu_1","name":"Bash","input":{}}"""));
        String input = Json.object().put("command", command).toString();
        for (int at = 0; at < input.length(); at += PIECE)
            reply.append(delta(
                    1, "input_json_delta", "partial_json", input.substring(at, Math.min(input.length(), at + PIECE))));
        return reply.append(event("content_block_stop", ",\"index\":1"))
                .append(event("message_delta", """
                        ,"delta":{"stop_reason":"tool_use"},"usage":{"output_tokens":60}"""))
                .append(event("message_stop", ""))
                .toString();
    }

    private static String delta(int index, String type, String field, String text) {
        return event(
                "content_block_delta",
                ",\"index\":" + index + ",\"delta\":"
                        + Json.object().put("type", type).put(field, text));
    }

    private static String event(String type, String rest) {
        return "event: %1$s\ndata: {\"type\":\"%1$s\"%2$s}\n\n".formatted(type, rest);
    }
}
