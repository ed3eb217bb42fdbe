package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A format's conversation: read as plain text, and added to. */
public interface Dialogue {
    /** The request's field that holds it. */
    String field();

    /** What one item of that field says. System messages and reasoning say nothing. */
    List<Message> read(JsonNode item);

    /** Adds a message of plain text to the end. */
    void append(RequestBody request, Role role, String text);

    /** Adds system content that no reply echoes. */
    void instruct(RequestBody request, String text);

    /** Whether the request can be sent twice without the provider keeping it twice. */
    default boolean isRepeatable(RequestBody request) {
        return true;
    }

    /** What the last {@code count} items that say anything say, oldest first. Earlier items are not parsed. */
    default List<List<Message>> last(RequestBody request, int count) {
        List<RequestBody.Item> items = request.items(field());
        if (items.isEmpty() && request.has(field())) return List.of(read(request.get(field())));
        Deque<List<Message>> found = new ArrayDeque<>();
        for (int i = items.size() - 1; i >= 0 && found.size() < count; i--) {
            List<Message> said = read(request.read(items.get(i).span())).stream()
                    .filter(message -> message.kind() == Message.Kind.RESULT
                            || !message.text().isBlank())
                    .toList();
            if (!said.isEmpty()) found.push(said);
        }
        return List.copyOf(found);
    }
}
