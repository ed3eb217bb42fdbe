package dev.toolgate.wire.converse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.WireFormat;
import java.net.URLEncoder;
import java.util.Map;

public record ConverseQuestion(WireFormat format) implements Question {
    private static final Map<String, String> INFERENCE =
            Map.of("max_tokens", "maxTokens", "temperature", "temperature", "top_p", "topP");

    @Override
    public String target(String model) {
        return "/model/" + URLEncoder.encode(model, UTF_8) + "/converse-stream";
    }

    /** A parameter that Converse does not know goes to the model as one of its own. */
    @Override
    public ObjectNode body(String model, String system, Map<String, JsonNode> parameters) {
        ObjectNode body = Json.object();
        body.putArray("system").add(ConverseDialogue.text(system));
        parameters.forEach((name, value) -> body.withObjectProperty(
                        INFERENCE.containsKey(name) ? "inferenceConfig" : "additionalModelRequestFields")
                .set(INFERENCE.getOrDefault(name, name), value));
        return body;
    }
}
