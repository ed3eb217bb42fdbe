package dev.toolgate.wire.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.WireFormat;
import java.util.Map;

public record ChatQuestion(WireFormat format) implements Question {
    @Override
    public String target(String model) {
        return "/chat/completions";
    }

    @Override
    public ObjectNode body(String model, String system, Map<String, JsonNode> parameters) {
        ObjectNode body = Json.object().put("model", model).put("stream", true);
        body.putObject("stream_options").put("include_usage", true);
        body.setAll(parameters);
        body.putArray("messages").addObject().put("role", "system").put("content", system);
        return body;
    }
}
