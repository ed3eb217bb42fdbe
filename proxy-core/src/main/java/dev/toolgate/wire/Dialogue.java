package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A format's conversation, and the one place where words are added to it. Each addition takes the form that the format's
 * strictest provider accepts.
 */
public interface Dialogue {
    /** The request's field that holds it. */
    String field();

    /** What one item of that field says. System messages and reasoning say nothing. */
    List<Message> read(JsonNode item);

    /** Gives each field of this item that holds what a tool returned, with the object that it is in. */
    void results(ObjectNode item, BiConsumer<ObjectNode, String> each);

    /** Adds a message of plain text, to a conversation that is Toolgate's own. */
    void say(RequestBody request, Speaker role, String text);

    /** Adds the model's attempt as it was, and a refusal as the result of each of its calls. */
    void refuse(RequestBody request, Attempt attempt);

    /** Adds system content that no reply echoes. */
    void instruct(RequestBody request, String text);

    default Continuation continuation(RequestBody request) {
        return Continuation.NONE;
    }

    /** Makes the request go on from this stored reply, if one is named, and start with those results that it lacks. */
    default void resume(RequestBody request, String previous, List<ObjectNode> results) {}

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
                    .filter(message -> !(message instanceof Message.Said words)
                            || !words.text().isBlank())
                    .toList();
            if (!said.isEmpty()) found.push(said);
        }
        return List.copyOf(found);
    }
}
