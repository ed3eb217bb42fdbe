package dev.toolgate.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads and writes JSON trees without changing what they say. */
public final class Json {
    public static final int MAX_DEPTH = 1000;

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    /** Apart, since it takes a tenth of a second to load and reading needs none. */
    private static final class Writing {
        static final ObjectMapper MAPPER = new ObjectMapper(FACTORY);
    }

    /** The values of a repeated key: one plain value, different ones, or with a list or an object among them. */
    public enum Repeat {
        SAME,
        DIFFERENT,
        NESTED
    }

    private Json() {}

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ArrayNode array() {
        return JsonNodeFactory.instance.arrayNode();
    }

    /** The one value that the bytes hold, or null if they hold anything else. */
    public static @Nullable JsonNode tryRead(byte[] bytes, int from, int to) {
        try (JsonParser parser = FACTORY.createParser(bytes, from, to - from)) {
            return only(parser);
        } catch (IOException e) {
            return null;
        }
    }

    public static @Nullable JsonNode tryRead(byte[] bytes) {
        return tryRead(bytes, 0, bytes.length);
    }

    public static @Nullable JsonNode tryRead(String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            return only(parser);
        } catch (IOException e) {
            return null;
        }
    }

    public static byte[] bytes(JsonNode node) {
        try {
            return Writing.MAPPER.writeValueAsBytes(node);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The field's text, or "" where it is missing or is not a string. */
    public static String text(JsonNode node, String field) {
        JsonNode value = node.get(field);
        return value != null && value.isTextual() ? value.textValue() : "";
    }

    /** The objects of a list. A lone object counts as a list of one. */
    public static List<ObjectNode> objects(JsonNode node) {
        if (node instanceof ObjectNode lone) return List.of(lone);
        if (node.isEmpty()) return List.of();
        List<ObjectNode> found = new ArrayList<>(node.size());
        for (JsonNode item : node) {
            if (item instanceof ObjectNode object) found.add(object);
        }
        return found;
    }

    /** Removes the items that {@code unwanted} accepts, in order, and says whether there were any. */
    public static boolean removeIf(JsonNode list, Predicate<JsonNode> unwanted) {
        boolean removed = false;
        for (Iterator<JsonNode> items = list.elements(); items.hasNext(); ) {
            if (unwanted.test(items.next())) {
                items.remove();
                removed = true;
            }
        }
        return removed;
    }

    /**
     * Whether any object in the tree had a key twice. Parsers disagree on which of the
     * two counts, so such a value cannot be judged. The values of the {@code except} keys are not looked into.
     */
    public static boolean repeatsKey(JsonNode node, Set<String> except) {
        return repeatsKey(node, (key, values) -> true, key -> !except.contains(key));
    }

    /**
     * The same, for some keys alone.
     *
     * @param matters is given a repeated key, and what its values were
     * @param enters says which keys' values are looked into
     */
    public static boolean repeatsKey(JsonNode node, BiPredicate<String, Repeat> matters, Predicate<String> enters) {
        if (node instanceof RepeatedKeys twice
                && twice.keys.entrySet().stream().anyMatch(key -> matters.test(key.getKey(), key.getValue())))
            return true;
        if (node.isObject()) {
            for (Map.Entry<String, JsonNode> field : node.properties()) {
                JsonNode value = field.getValue();
                if (value.isContainerNode() && enters.test(field.getKey()) && repeatsKey(value, matters, enters))
                    return true;
            }
            return false;
        }
        for (JsonNode item : node) {
            if (repeatsKey(item, matters, enters)) return true;
        }
        return false;
    }

    private static @Nullable JsonNode only(JsonParser parser) throws IOException {
        if (parser.nextToken() == null) return null;
        JsonNode value = value(parser);
        return parser.nextToken() == null ? value : null;
    }

    private static JsonNode value(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = object();
                RepeatedKeys repeated = null;
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    JsonNode value = value(parser);
                    JsonNode first = object.replace(name, value);
                    if (first == null) continue;
                    if (repeated == null) repeated = new RepeatedKeys();
                    Repeat repeat = first.isContainerNode() || value.isContainerNode()
                            ? Repeat.NESTED
                            : first.equals(value) ? Repeat.SAME : Repeat.DIFFERENT;
                    repeated.keys.merge(name, repeat, BinaryOperator.maxBy(Comparator.naturalOrder()));
                }
                yield repeated == null ? object : repeated.setAll(object);
            }
            case START_ARRAY -> {
                ArrayNode array = array();
                while (parser.nextToken() != JsonToken.END_ARRAY) array.add(value(parser));
                yield array;
            }
            case VALUE_STRING -> TextNode.valueOf(parser.getText());
            case VALUE_NUMBER_INT ->
                parser.getTextLength() < 10 && parser.getIntValue() != 0
                        ? IntNode.valueOf(parser.getIntValue())
                        : NumberText.of(parser.getText());
            case VALUE_NUMBER_FLOAT -> NumberText.of(parser.getText());
            case VALUE_TRUE -> BooleanNode.TRUE;
            case VALUE_FALSE -> BooleanNode.FALSE;
            default -> NullNode.instance;
        };
    }

    @SuppressWarnings("unchecked") // ObjectNode narrows the generic deepCopy.
    private static final class RepeatedKeys extends ObjectNode {
        final transient Map<String, Repeat> keys = new HashMap<>();

        RepeatedKeys() {
            super(JsonNodeFactory.instance);
        }
    }
}
