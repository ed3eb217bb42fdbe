package dev.toolgate.app.policies;

import static java.util.stream.Collectors.joining;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import java.util.List;

/** A conversation's earlier calls as they are typed: one on each line, the tool and then any arguments as JSON. */
public final class EarlierCalls {
    private EarlierCalls() {}

    /** Throws IllegalArgumentException, with words for the operator. */
    public static List<ToolCall> read(String text) {
        return text.lines()
                .filter(line -> !line.isBlank())
                .map(line -> {
                    int brace = line.indexOf('{');
                    String tool = (brace < 0 ? line : line.substring(0, brace)).strip();
                    Arguments arguments = Arguments.parse(brace < 0 ? "{}" : line.substring(brace));
                    if (tool.isEmpty() || !arguments.readable())
                        throw new IllegalArgumentException(
                                "Write each call on one line, such as WebFetch {\"url\": \"https://example.com\"}.");
                    return new ToolCall(Tool.function(tool), Arguments.of(arguments.tree()));
                })
                .toList();
    }

    static String show(List<ToolCall> calls) {
        return calls.stream()
                .map(call -> call.tool().name()
                        + (call.arguments().tree().isEmpty()
                                ? ""
                                : " " + call.arguments().tree()))
                .collect(joining("\n"));
    }
}
