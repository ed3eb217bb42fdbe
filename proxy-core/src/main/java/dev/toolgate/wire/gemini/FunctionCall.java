package dev.toolgate.wire.gemini;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.WireCall;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A functionCall part, with the parts that continue it where its arguments come piece by piece. */
final class FunctionCall extends WireCall {
    private static final Pattern STEP =
            Pattern.compile("\\.([^.\\[]+)|\\[(\\d{1,6})]|\\['([^'\\\\]*)']|\\[\"([^\"\\\\]*)\"]");

    private final JsonNode first;
    private final Map<String, StringBuilder> strings = new LinkedHashMap<>();
    private final Map<String, JsonNode> values = new LinkedHashMap<>();
    private boolean ambiguous;
    private boolean complete;
    private String continuing = "";

    /** The parts that were read and are not yet written. */
    int unwritten;

    FunctionCall(JsonNode first) {
        super(Kind.CLIENT);
        this.first = first;
    }

    void add(JsonNode part) {
        unwritten++;
        for (ObjectNode piece : Json.objects(part.path(KeySpellings.in(part, "partialArgs", "partial_args"))))
            addPiece(piece);
        ambiguous |= !part.equals(first) && !part.path("args").isEmpty();
        complete = !willContinue(part);
        if (complete) close();
    }

    private void addPiece(JsonNode piece) {
        String path = Json.text(piece, KeySpellings.in(piece, "jsonPath", "json_path"));
        JsonNode text = piece.path(KeySpellings.in(piece, "stringValue", "string_value"));
        boolean repeated = values.containsKey(path) && !(text.isTextual() && strings.containsKey(path));
        ambiguous |= repeated
                || (strings.containsKey(path)
                        && !path.equals(continuing)
                        && !text.asText().isEmpty());
        continuing = willContinue(piece) ? path : "";
        count(path.length());
        if (isSettled()) return;
        if (text.isTextual()) grow(strings.computeIfAbsent(path, absent -> new StringBuilder()), text.textValue());
        values.put(
                path,
                Stream.of("numberValue", "number_value", "boolValue", "bool_value")
                        .map(piece::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(NullNode.instance));
    }

    private static boolean willContinue(JsonNode node) {
        return node.path(KeySpellings.in(node, "willContinue", "will_continue")).asBoolean();
    }

    @Override
    public String id() {
        return Json.text(first, "id");
    }

    @Override
    public List<ToolCall> readings() {
        if (first.isEmpty() && values.isEmpty()) return List.of();
        Tool tool = tool(Json.text(first, "name"), null, "function");
        Arguments given = Arguments.of(first.get("args"));
        if (!given.readable() || (values.isEmpty() && complete && !ambiguous))
            return List.of(new ToolCall(tool, given));
        ObjectNode tree = given.tree().deepCopy();
        boolean known = complete && !ambiguous;
        for (Map.Entry<String, JsonNode> value : values.entrySet()) {
            StringBuilder text = strings.get(value.getKey());
            known &= put(tree, value.getKey(), text == null ? value.getValue() : TextNode.valueOf(text.toString()));
        }
        return List.of(new ToolCall(tool, known ? Arguments.of(tree) : Arguments.unknown(tree.toString())));
    }

    /** Sets a value at a path such as $.a[0].b. False if the path is not of that form, or meets another value. */
    private static boolean put(ObjectNode root, String path, JsonNode value) {
        List<MatchResult> steps = STEP.matcher(path).results().limit(100).toList();
        if (steps.isEmpty()
                || !path.equals("$" + steps.stream().map(MatchResult::group).collect(joining()))) return false;
        JsonNode at = root;
        for (int i = 0; i < steps.size(); i++) {
            MatchResult step = steps.get(i);
            boolean last = i == steps.size() - 1;
            JsonNode fresh = last ? value : steps.get(i + 1).group(2) != null ? Json.array() : Json.object();
            JsonNode there;
            if (step.group(2) != null) {
                int index = Integer.parseInt(step.group(2));
                if (!(at instanceof ArrayNode list) || index > list.size()) return false;
                there = list.get(index);
                if (there == null) list.add(fresh);
            } else {
                if (!(at instanceof ObjectNode object)) return false;
                there = object.putIfAbsent(
                        Stream.of(1, 3, 4)
                                .map(step::group)
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElseThrow(),
                        fresh);
            }
            if (last && there != null) return false;
            at = there == null ? fresh : there;
        }
        return true;
    }
}
