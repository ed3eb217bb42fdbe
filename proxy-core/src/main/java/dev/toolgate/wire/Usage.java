package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.util.Map;

/** A reply's token counts, in the provider's own shape, added up over its attempts. */
public final class Usage {
    private ObjectNode earlier = Json.object();
    private ObjectNode latest = Json.object();

    /** Counts within one attempt are running totals, so a later one replaces an earlier. */
    public void note(JsonNode counts) {
        for (Map.Entry<String, JsonNode> field : counts.properties()) {
            if (!field.getValue().isNull()) latest.set(field.getKey(), field.getValue());
        }
    }

    /** If there were earlier attempts, replaces the counts that the frame has in this place by the total. */
    public void writeTotal(Frame frame, JsonNode holder, String field) {
        if (earlier.isEmpty() || !holder.path(field).isObject()) return;
        ((ObjectNode) holder).set(field, total());
        frame.markChanged();
    }

    public ObjectNode total() {
        return add(latest.deepCopy(), earlier);
    }

    public long input() {
        return sum(
                "prompt_tokens",
                "input_tokens",
                "cache_creation_input_tokens",
                "cache_read_input_tokens",
                "promptTokenCount",
                "inputTokens",
                "cacheReadInputTokens",
                "cacheWriteInputTokens");
    }

    public long output() {
        return sum("completion_tokens", "output_tokens", "candidatesTokenCount", "thoughtsTokenCount", "outputTokens");
    }

    private long sum(String... fields) {
        ObjectNode total = earlier.isEmpty() ? latest : total();
        long sum = 0;
        for (String field : fields) sum += total.path(field).asLong();
        return sum;
    }

    void nextAttempt() {
        earlier = total();
        latest = Json.object();
    }

    private static ObjectNode add(ObjectNode sum, JsonNode more) {
        for (Map.Entry<String, JsonNode> field : more.properties()) {
            JsonNode own = sum.path(field.getKey());
            JsonNode other = field.getValue();
            if (own instanceof ObjectNode nested) add(nested, other);
            else if (own.isInt() && other.isInt()) sum.put(field.getKey(), own.intValue() + other.intValue());
            else if (own.isNumber() && other.isNumber())
                sum.put(field.getKey(), own.doubleValue() + other.doubleValue());
            else if (own.isMissingNode() || own.isNull()) sum.set(field.getKey(), other);
        }
        return sum;
    }
}
