package dev.toolgate.call;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import dev.toolgate.json.Json;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A call's arguments.
 *
 * @param tree an object, or {@link #UNKNOWN_VALUE} where they cannot be read
 * @param source the text that they were read from, where there was one
 */
public record Arguments(JsonNode tree, @Nullable String source) {
    /** Stands in a tree for a value that cannot be known, such as a variable in a script. */
    public static final JsonNode UNKNOWN_VALUE = new POJONode("(unknown)");

    public static final Arguments NONE = new Arguments(Json.object(), "{}");

    /** Reads JSON text. Text that is cut off, is not an object or repeats a key is unknown. */
    public static Arguments parse(String json) {
        if (json.isBlank()) return NONE;
        JsonNode tree = Json.tryRead(json);
        if (tree != null && tree.isNull()) return NONE;
        return tree != null && isReadable(tree) ? new Arguments(tree, json) : unknown(json);
    }

    public static Arguments of(@Nullable JsonNode tree) {
        if (tree == null || tree.isNull() || tree.isMissingNode()) return NONE;
        if (tree.isTextual()) return parse(tree.textValue());
        return isReadable(tree) ? new Arguments(tree, null) : unknown(tree.toString());
    }

    /** A custom tool's free-form text, which rules know as the param {@code input}. */
    public static Arguments freeForm(String input) {
        return new Arguments(Json.object().put("input", input), null);
    }

    public static Arguments unknown(String source) {
        return new Arguments(UNKNOWN_VALUE, source);
    }

    public static boolean isUnknown(JsonNode value) {
        return value.isPojo();
    }

    public boolean readable() {
        return !isUnknown(tree);
    }

    /** JSON if they are readable; otherwise the text as it came. */
    public String text() {
        return source != null ? source : tree.toString();
    }

    private static boolean isReadable(JsonNode tree) {
        return tree.isObject() && !Json.repeatsKey(tree, Set.of());
    }
}
