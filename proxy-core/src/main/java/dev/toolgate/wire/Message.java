package dev.toolgate.wire;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;

/** A piece of a conversation, apart from the format that carried it. An id is empty where the format gave none. */
public sealed interface Message {
    record Said(boolean byUser, String text) implements Message {}

    record Call(String id, ToolCall call) implements Message {}

    record Result(String id, String text) implements Message {}

    static Message said(boolean byUser, JsonNode content) {
        return new Said(byUser, textOf(content));
    }

    static Message call(String id, String name, JsonNode arguments) {
        return new Call(id, new ToolCall(Tool.function(name), Arguments.of(arguments)));
    }

    static Message result(String id, JsonNode content) {
        return new Result(id, content.isObject() && !content.has("text") ? content.toString() : textOf(content));
    }

    /** The text of a string, a part or a list of parts. Images and the like have none. */
    static String textOf(JsonNode content) {
        if (content.isArray())
            return content.valueStream()
                    .map(Message::textOf)
                    .filter(text -> !text.isEmpty())
                    .collect(joining("\n"));
        return content.isTextual() ? content.textValue() : Json.text(content, "text");
    }
}
