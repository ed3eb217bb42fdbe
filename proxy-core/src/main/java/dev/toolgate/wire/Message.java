package dev.toolgate.wire;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;

/** A piece of a conversation, as plain text. */
public record Message(Kind kind, String text) {
    public enum Kind {
        USER,
        ASSISTANT,
        CALL,
        RESULT
    }

    public static Message said(boolean byUser, JsonNode content) {
        return new Message(byUser ? Kind.USER : Kind.ASSISTANT, textOf(content));
    }

    public static Message call(String name, JsonNode arguments) {
        return new Message(
                Kind.CALL, name + " " + (arguments.isTextual() ? arguments.textValue() : arguments.toString()));
    }

    public static Message result(JsonNode content) {
        return new Message(
                Kind.RESULT, content.isObject() && !content.has("text") ? content.toString() : textOf(content));
    }

    /** The text of a string, a part or a list of parts. Images and the like have none. */
    private static String textOf(JsonNode content) {
        if (content.isArray())
            return content.valueStream()
                    .map(Message::textOf)
                    .filter(text -> !text.isEmpty())
                    .collect(joining("\n"));
        return content.isTextual() ? content.textValue() : Json.text(content, "text");
    }
}
