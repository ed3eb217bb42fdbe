package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.WireFormat;
import java.util.Map;

public record AnthropicQuestion(WireFormat format) implements Question {
    public static final Map<String, String> HEADERS = Map.of("anthropic-version", "2023-06-01");

    /** The API demands a limit, and counts thinking towards it. A budget for thinking comes on top. */
    private static final int MAX_TOKENS = 16_000;

    @Override
    public String target(String model) {
        return "/v1/messages";
    }

    @Override
    public Map<String, String> headers() {
        return HEADERS;
    }

    @Override
    public ObjectNode body(String model, String system, Map<String, JsonNode> parameters) {
        JsonNode thinking = parameters.getOrDefault("thinking", Json.object());
        ObjectNode body = Json.object()
                .put("model", model)
                .put("stream", true)
                .put("max_tokens", MAX_TOKENS + thinking.path("budget_tokens").asInt());
        body.setAll(parameters);
        return body.put("system", system);
    }
}
