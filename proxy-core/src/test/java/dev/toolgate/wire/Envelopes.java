package dev.toolgate.wire;

import static dev.toolgate.testing.Dialect.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import java.util.List;
import java.util.stream.Collectors;

/** Adds what every event of a format repeats, so that a case states only what it is about. */
final class Envelopes {
    private Envelopes() {}

    static Answer whole(Dialect dialect, JsonNode body) {
        return Answer.json(
                body.isTextual() ? body.asText() : complete(dialect, body).toString());
    }

    static Answer stream(Dialect dialect, List<JsonNode> events) {
        return Answer.events(events.stream()
                .map(event -> event.isTextual() ? event.asText() : Dialect.event(complete(dialect, event)))
                .toList());
    }

    static Answer array(Dialect dialect, List<JsonNode> items) {
        return Answer.json(items.stream()
                .map(item -> complete(dialect, item).toString())
                .collect(Collectors.joining("\r\n,", "[", "]")));
    }

    /** In Chat, a choice stands for its chunk. In Gemini, "parts" stands for a candidate's content, and that for its chunk. */
    static JsonNode complete(Dialect dialect, JsonNode given) {
        ObjectNode event = given.deepCopy();
        if (dialect.equals(Dialects.CHAT)) {
            ObjectNode chunk = json(
                    "{'id':'c1','object':%s,'created':5,'model':'m'}",
                    event.has("message") ? "chat.completion" : "chat.completion.chunk");
            if (!event.has("delta") && !event.has("message")) return chunk.setAll(event);
            chunk.putArray("choices")
                    .add(json("{'index':0,'finish_reason':null}").setAll(event));
            return chunk;
        }
        if (!dialect.equals(Dialects.GEMINI) || !event.has("parts")) return event;
        event.set("content", json("{'role':'model','parts':%s}", event.remove("parts")));
        return json("{'candidates':[%s]}", event);
    }

    /** The JSON of a reply; for an event stream, the list of its events. */
    static JsonNode open(String reply) {
        JsonNode whole = Json.tryRead(reply);
        return whole != null
                ? whole
                : Json.array()
                        .addAll(reply.lines()
                                .filter(line -> line.startsWith("data: {"))
                                .map(line -> Json.tryRead(line.substring(6)))
                                .toList());
    }
}
