package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.testing.Dialect;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a fuzzer's bytes as edits to a reply: events are dropped, repeated or moved, and values dropped, replaced or copied. */
final class Damage {
    static final int BYTES = 5;

    private static final int MOST_EDITS = 8;
    private static final JsonNode VALUES = Dialect.json("""
            {'of':[null,true,false,0,1,2,-1,0.5,4294967296,'','0','1','bash','sh','read','rm -rf','{}','{\\'a\\':\\'rm -rf\\'}',
            '<execute_command>','</execute_command>','<a>',[],{},[{}],[1],{'a':'rm -rf'}]}""").get("of");

    /** Keys by which a filter tells what it is looking at. */
    private static final List<String> KEYS = List.of(
            "message",
            "response",
            "item",
            "content",
            "content_block",
            "delta",
            "output",
            "index",
            "output_index",
            "function_call",
            "functionCall",
            "error");

    private record Place(JsonNode holder, String key, int index) {
        JsonNode value() {
            return holder.isArray() ? holder.get(index) : holder.get(key);
        }

        void set(JsonNode value) {
            if (holder instanceof ArrayNode list) list.set(index, value.<JsonNode>deepCopy());
            else ((ObjectNode) holder).set(key, value.deepCopy());
        }

        void remove() {
            if (holder instanceof ArrayNode list) list.remove(index);
            else ((ObjectNode) holder).remove(key);
        }

        void addBeside(String name, JsonNode value) {
            JsonNode copy = value.deepCopy();
            if (holder instanceof ArrayNode list) list.insert(index, copy);
            else ((ObjectNode) holder).set(name, copy);
        }
    }

    private Damage() {}

    static List<JsonNode> apply(List<JsonNode> given, byte[] script) {
        List<JsonNode> events = new ArrayList<>();
        given.forEach(event -> events.add(event.deepCopy()));
        ByteBuffer edits = ByteBuffer.wrap(script, 0, Math.min(script.length, MOST_EDITS * BYTES));
        while (edits.remaining() >= BYTES) edit(events, edits.get() & 7, edits.getChar(), edits.getChar());
        return events;
    }

    private static void edit(List<JsonNode> events, int kind, int first, int second) {
        List<Place> places = new ArrayList<>();
        events.forEach(event -> collect(event, places));
        if (places.isEmpty()) return;
        Place place = places.get(first % places.size());
        Place other = places.get(second % places.size());
        int event = first % events.size();
        switch (kind) {
            case 0 -> {
                if (events.size() > 1) events.remove(event);
            }
            case 1 -> events.add(second % events.size(), events.get(event).deepCopy());
            case 2 -> Collections.swap(events, event, second % events.size());
            case 3 -> place.remove();
            case 4 -> place.set(VALUES.get(second % VALUES.size()));
            case 5 -> place.set(other.value());
            case 6 -> place.addBeside(other.key(), other.value());
            default -> place.addBeside(KEYS.get((second >> 8) % KEYS.size()), VALUES.get(second % VALUES.size()));
        }
    }

    private static void collect(JsonNode node, List<Place> places) {
        node.fieldNames().forEachRemaining(key -> places.add(new Place(node, key, 0)));
        if (node.isArray()) IntStream.range(0, node.size()).forEach(i -> places.add(new Place(node, "", i)));
        node.forEach(child -> collect(child, places));
    }
}
