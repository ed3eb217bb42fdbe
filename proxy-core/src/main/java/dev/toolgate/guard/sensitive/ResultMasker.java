package dev.toolgate.guard.sensitive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Masks some kinds of value in tools' results, in place, and counts them. The same result always gets the same masks. */
public final class ResultMasker {
    /** Encoded files and pictures, which a mask would only break. */
    private static final Set<String> ENCODED =
            Set.of("image_url", "file_data", "blob", "inlineData", "inline_data", "encrypted_content");

    private static final Set<String> ENCODED_TYPES = Set.of("base64", "image", "audio");

    private final List<SensitiveKind> kinds;
    private int count;

    public ResultMasker(Set<SensitiveKind> kinds) {
        // A private key first, so that nothing in its body is taken for something else.
        this.kinds = kinds.stream()
                .sorted(Comparator.comparing((SensitiveKind kind) -> kind != SensitiveKind.PRIVATE_KEY)
                        .thenComparing(kind -> kind))
                .toList();
    }

    public int count() {
        return count;
    }

    /** Masks all that this field holds. */
    public void mask(ObjectNode holder, String field) {
        JsonNode value = holder.get(field);
        if (value != null) holder.set(field, masked(value));
    }

    private JsonNode masked(JsonNode value) {
        if (value instanceof ArrayNode list) {
            for (int i = 0; i < list.size(); i++) list.set(i, masked(list.get(i)));
            return list;
        }
        if (value instanceof ObjectNode object) {
            if (object.size() == 1 && object.has("bytes")) return object;
            boolean encoded = ENCODED_TYPES.contains(object.path("type").asText());
            for (Map.Entry<String, JsonNode> field : object.properties()) {
                if (!ENCODED.contains(field.getKey())
                        && !(encoded && field.getKey().equals("data"))) field.setValue(masked(field.getValue()));
            }
            return object;
        }
        int before = count;
        String text = value.asText();
        boolean mayHoldSecret = Secrets.mayHoldOne(text);
        for (SensitiveKind kind : kinds) {
            if (mayHoldSecret || !kind.isSecret()) text = kind.masked(text, () -> count++);
        }
        return count == before ? value : TextNode.valueOf(text);
    }
}
