package dev.toolgate.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** The tables that the jar carries, as YAML beside the class that reads them. */
public final class DataFile {
    private DataFile() {}

    public static JsonNode read(Class<?> beside, String name) {
        try (InputStream file = requireNonNull(beside.getResourceAsStream(name), name)) {
            return tree(new Yaml(new SafeConstructor(new LoaderOptions())).load(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A field's words, which are separated by spaces. */
    public static List<String> words(JsonNode row, String field) {
        String text = row.path(field).asText().strip();
        return text.isEmpty() ? List.of() : List.of(text.split("\\s+"));
    }

    private static JsonNode tree(Object value) {
        if (value instanceof List<?> items)
            return Json.array().addAll(items.stream().map(DataFile::tree).toList());
        if (!(value instanceof Map<?, ?> fields)) return TextNode.valueOf(value.toString());
        ObjectNode object = Json.object();
        fields.forEach((key, field) -> object.set(key.toString(), tree(field)));
        return object;
    }
}
