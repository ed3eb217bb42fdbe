package dev.toolgate.app.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.launch.secrets.Fingerprint;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * What a model is told of a tool, with its keys in order, and what the scan finds in that alone.
 *
 * @param text the JSON that is stored
 */
record ToolForm(JsonNode json, String text, List<ScanFlag> findings) {
    private static final int MAX_BYTES = 256 << 10;
    private static final int MAX_PATH = 200;
    private static final List<String> PINNED =
            List.of("name", "title", "description", "inputSchema", "outputSchema", "annotations");
    private static final String TOO_LARGE = "sha256OfOversizedDefinition";

    /** A form that is too large, or larger than the {@code room} left, is pinned by its hash. */
    static ToolForm of(ObjectNode tool, long room) {
        JsonNode json = sorted(pinnedPart(tool));
        byte[] bytes = Json.bytes(json);
        if (bytes.length > Math.min(MAX_BYTES, room))
            bytes = Json.bytes(
                    Json.object().put("name", Json.text(tool, "name")).put(TOO_LARGE, Fingerprint.of(bytes)));
        return stored(new String(bytes, UTF_8));
    }

    static ToolForm stored(String text) {
        JsonNode json = requireNonNull(Json.tryRead(text));
        Map<ScanFlag.Kind, ScanFlag> found = new EnumMap<>(ScanFlag.Kind.class);
        BiConsumer<ScanFlag.Kind, String> note =
                (kind, evidence) -> found.putIfAbsent(kind, new ScanFlag(kind, HiddenCharacters.reveal(evidence)));
        if (json.has(TOO_LARGE)) note.accept(ScanFlag.Kind.TOO_LARGE, "Only its hash is pinned.");
        BiConsumer<String, String> scan = (path, words) -> {
            if (!HiddenCharacters.remove(words).equals(words))
                note.accept(ScanFlag.Kind.HIDDEN_CHARACTERS, "In " + path + ".");
            if (words.length() > 5)
                PlantedInstructions.in(words)
                        .ifPresent(sign -> note.accept(ScanFlag.Kind.INSTRUCTIONS, "In " + path + ": “" + sign + "”."));
        };
        walk("", json, scan, (path, value) -> scan.accept(path, value.asText()));
        return new ToolForm(json, text, List.copyOf(found.values()));
    }

    /** Copies and writes nothing, because nearly every list is the same as the last. */
    boolean describes(ObjectNode tool) {
        return json.equals(pinnedPart(tool));
    }

    static boolean saysReadOnly(JsonNode tool) {
        return tool.at("/annotations/readOnlyHint").booleanValue();
    }

    String name() {
        return Json.text(json, "name");
    }

    String fingerprint() {
        return Fingerprint.of(text.getBytes(UTF_8));
    }

    /** A line for each value, with hidden characters written out. */
    String readable() {
        List<String> lines = new ArrayList<>();
        walk(
                "",
                json,
                (path, key) -> {},
                (path, value) -> lines.add(
                        path + ": " + (value.isTextual() ? "“" + value.asText().replace("\n", "\n  ") + "”" : value)));
        return HiddenCharacters.reveal(String.join("\n", lines));
    }

    private static ObjectNode pinnedPart(ObjectNode tool) {
        ObjectNode part = Json.object();
        for (String key : PINNED) if (tool.hasNonNull(key)) part.set(key, tool.get(key));
        return part;
    }

    private static JsonNode sorted(JsonNode node) {
        if (!node.isContainerNode()) return node;
        if (node.isArray()) {
            ArrayNode items = Json.array();
            for (JsonNode item : node) items.add(sorted(item));
            return items;
        }
        Map<String, JsonNode> fields = new TreeMap<>();
        for (Map.Entry<String, JsonNode> field : node.properties())
            fields.put(field.getKey(), sorted(field.getValue()));
        return Json.object().setAll(fields);
    }

    /** A long path loses its start, or one long key would be repeated for every value under it. */
    private static void walk(
            String whole, JsonNode node, BiConsumer<String, String> keys, BiConsumer<String, JsonNode> values) {
        String path = whole.length() > MAX_PATH ? "…" + whole.substring(whole.length() - MAX_PATH) : whole;
        if (node.isEmpty()) values.accept(path, node);
        if (node.isArray()) for (int i = 0; i < node.size(); i++) walk(path + "[" + i + "]", node.get(i), keys, values);
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            keys.accept(path, field.getKey());
            walk((path.isEmpty() ? "" : path + ".") + field.getKey(), field.getValue(), keys, values);
        }
    }
}
