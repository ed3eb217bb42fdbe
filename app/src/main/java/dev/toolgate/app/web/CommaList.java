package dev.toolgate.app.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.stream.Stream;

/** Several texts in one field: separated by commas, or as a JSON list where that would misread one. */
public final class CommaList {
    private CommaList() {}

    public static List<String> read(String text) {
        JsonNode list = Json.tryRead(text);
        if (list != null && list.isArray())
            return list.valueStream().map(JsonNode::asText).toList();
        return Stream.of(text.split(",(?![^{}]{0,200}})|\\p{Cntrl}"))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public static String show(List<String> items) {
        String plain = String.join(", ", items);
        return read(plain).equals(items)
                ? plain
                : Json.array()
                        .addAll(items.stream().map(TextNode::valueOf).toList())
                        .toString();
    }
}
