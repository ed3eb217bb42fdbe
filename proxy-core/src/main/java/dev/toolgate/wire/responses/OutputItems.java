package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.FrameReader;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which item of a stream an event is about. That is its {@code output_index}, since ids may be absent or change. Where a
 * server leaves the index out, items are numbered as they begin, and followed by their ids.
 */
final class OutputItems {
    private static final int MAX_IDS = 16_384;

    private final Map<Integer, ItemCall> calls = new HashMap<>();
    private final Map<String, Integer> byId = new HashMap<>();
    private int count;

    /** The position of an event's item. An item that is not known gets a new one. */
    int position(ObjectNode event, boolean begins) {
        JsonNode item = event.path("item");
        List<String> ids = event.hasNonNull("output_index") && !begins
                ? List.of()
                : Stream.of(
                                Json.text(event, "item_id"),
                                Json.text(event, "call_id"),
                                Json.text(item, "call_id"),
                                Json.text(item, "id"))
                        .filter(id -> !id.isEmpty())
                        .toList();
        int position = event.hasNonNull("output_index")
                ? event.get("output_index").asInt()
                : begins
                        ? count
                        : ids.isEmpty()
                                ? latest()
                                : ids.stream()
                                        .map(byId::get)
                                        .filter(Objects::nonNull)
                                        .findFirst()
                                        .orElse(count);
        count = Math.max(count, position + 1);
        if (byId.size() > MAX_IDS) throw FrameReader.unreadable("it has too many items");
        ids.forEach(id -> byId.put(id, position));
        return position;
    }

    /** An event with no index and no id can only be about the newest item, and only while no other call is open. */
    private int latest() {
        calls.forEach((position, call) -> {
            if (call.isOpen() && position != count - 1)
                throw FrameReader.unreadable("an event does not say which call it is about");
        });
        return Math.max(0, count - 1);
    }

    @Nullable
    ItemCall callAt(int position) {
        return calls.get(position);
    }

    void put(int position, @Nullable ItemCall call) {
        if (call == null) calls.remove(position);
        else calls.put(position, call);
    }

    Collection<ItemCall> calls() {
        return calls.values();
    }
}
