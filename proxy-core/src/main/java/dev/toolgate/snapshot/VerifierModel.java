package dev.toolgate.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import java.net.URLDecoder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The verifier's model, written {@code upstream:model?name=value&...}.
 *
 * @param name with its upstream's prefix, if it has one
 * @param parameters the request fields that the query gives
 */
public record VerifierModel(String text, String name, Map<String, JsonNode> parameters) {
    /** Throws IllegalArgumentException, with words for the operator. */
    public static VerifierModel parse(String text) {
        String[] parts = text.strip().split("\\?", 2);
        if (!parts[0].matches("\\S*[^\\s:]"))
            throw new IllegalArgumentException("'" + text + "' is not a model: write upstream:model");
        Map<String, JsonNode> parameters = new LinkedHashMap<>();
        for (String pair : parts.length == 1 || parts[1].isEmpty() ? new String[0] : parts[1].split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (sides.length < 2 || sides[0].isEmpty())
                throw new IllegalArgumentException("the model's parameter '" + pair + "' must be name=value");
            String value = URLDecoder.decode(sides[1], UTF_8);
            parameters.put(sides[0], requireNonNullElse(Json.tryRead(value), TextNode.valueOf(value)));
        }
        return new VerifierModel(text.strip(), parts[0], Collections.unmodifiableMap(parameters));
    }

    @Override
    public String toString() {
        return text;
    }
}
