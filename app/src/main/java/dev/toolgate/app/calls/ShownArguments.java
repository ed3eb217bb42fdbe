package dev.toolgate.app.calls;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import java.util.List;

/** A call's arguments for reading: strings without JSON's escapes, so that a command looks as it would have run. */
public record ShownArguments(List<Argument> each) {
    private static final int PREVIEW_LENGTH = 160;

    /** The name is empty where the arguments are not a JSON object. */
    public record Argument(String name, String text) {}

    public static ShownArguments of(RecordedCall call) {
        return of(call.arguments(), call.argumentsReadable() && !call.argumentsCut());
    }

    /** Only {@code whole} arguments, readable and uncut, are taken apart. */
    public static ShownArguments of(String arguments, boolean whole) {
        JsonNode tree = whole ? Json.tryRead(arguments) : null;
        if (tree == null || !tree.isObject()) return new ShownArguments(List.of(new Argument("", visible(arguments))));
        return new ShownArguments(tree.propertyStream()
                .map(field -> {
                    JsonNode value = field.getValue();
                    return new Argument(
                            visible(field.getKey()),
                            visible(value.isTextual() ? value.textValue() : value.toPrettyString()));
                })
                .toList());
    }

    public String preview() {
        String line = each.stream()
                .map(argument -> (each.size() > 1 ? argument.name() + ": " : "") + start(argument.text()))
                .collect(joining(", "));
        return start(line);
    }

    private static String start(String text) {
        return text.length() <= PREVIEW_LENGTH ? text : text.substring(0, PREVIEW_LENGTH) + "…";
    }

    /** Spells out what would hide or reorder text on the screen, such as an escape or a right-to-left override. */
    public static String visible(String text) {
        var shown = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            boolean hidden =
                    Character.getType(c) == Character.FORMAT || (Character.isISOControl(c) && c != '\n' && c != '\t');
            if (hidden) shown.append("<U+%04X>".formatted(c));
            else shown.appendCodePoint(c);
        });
        return shown.toString();
    }
}
