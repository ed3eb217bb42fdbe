package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;

/** How Toolgate asks a model something of its own: plain text, no tools, streamed. */
public interface Question {
    /** The path and query, from the provider's base URL on. */
    String target(String model);

    default Map<String, String> headers() {
        return Map.of();
    }

    /** A request that has no messages yet. */
    ObjectNode body(String model, String system, Map<String, JsonNode> parameters);

    WireFormat format();
}
