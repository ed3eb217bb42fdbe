package dev.toolgate.wire.gemini;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.WireFormat;
import java.net.URLEncoder;
import java.util.Map;

public record GeminiQuestion(WireFormat format) implements Question {
    @Override
    public String target(String model) {
        return "/v1beta/models/" + URLEncoder.encode(model, UTF_8) + ":streamGenerateContent?alt=sse";
    }

    @Override
    public ObjectNode body(String model, String system, Map<String, JsonNode> parameters) {
        ObjectNode body = Json.object();
        body.putObject("systemInstruction").putArray("parts").addObject().put("text", system);
        parameters.forEach((name, value) ->
                body.withObject("generationConfig").set(name.equals("max_tokens") ? "maxOutputTokens" : name, value));
        return body;
    }
}
