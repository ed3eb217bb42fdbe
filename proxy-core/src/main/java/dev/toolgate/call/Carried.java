package dev.toolgate.call;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.script.CodeMode;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call inside a tool that only carries others. */
public record Carried(ToolCall call, @Nullable String script) {
    private static final int MAX_DEPTH = 4;

    /** All the calls inside, at any depth and in order. One that cannot be told is of {@link Tool#UNKNOWN}. */
    public static List<Carried> in(ToolCall outer) {
        return in(outer, null, 0);
    }

    public static boolean isCarrier(ToolCall call) {
        return !Catalog.entryOf(call, false).carries().isEmpty();
    }

    private static List<Carried> in(ToolCall outer, @Nullable String around, int depth) {
        Map<String, String> params = Catalog.entryOf(outer, false).carries();
        if (params.isEmpty()) return List.of();
        JsonNode tree = outer.arguments().tree();
        String param = params.get("script");
        String script = param == null
                ? around
                : outer.arguments().readable()
                        ? Json.text(tree, param)
                        : outer.arguments().text();
        List<ToolCall> calls;
        if (depth == MAX_DEPTH
                || !outer.arguments().readable()
                || Arguments.isUnknown(tree.path(params.getOrDefault("script", "")))) calls = List.of(unknown(outer));
        else if (param == null) calls = tree.isEmpty() ? List.of() : List.of(named(tree, params));
        else calls = isScript(outer, param) ? CodeMode.callsIn(requireNonNull(script)) : List.of();
        List<Carried> all = new ArrayList<>();
        for (ToolCall call : calls) {
            all.add(new Carried(call, around == null ? script : around));
            all.addAll(in(call, around == null ? script : around, depth + 1));
        }
        return all;
    }

    /** Other programs have a function of the name {@code exec} too, whose input is no script. */
    private static boolean isScript(ToolCall call, String param) {
        return call.tool().type().equals("custom")
                || !param.equals("input")
                || Json.text(call.arguments().tree(), param).contains("tools");
    }

    private static ToolCall named(JsonNode tree, Map<String, String> params) {
        String name = Json.text(tree, params.getOrDefault("name", ""));
        JsonNode arguments = tree.path(params.getOrDefault("arguments", ""));
        String server = params.containsKey("server") ? "mcp__" + Json.text(tree, params.get("server")) : null;
        return new ToolCall(
                name.isEmpty() ? Tool.UNKNOWN : new Tool(name, server, "function"),
                Arguments.isUnknown(arguments) || name.isEmpty() ? Arguments.unknown("") : Arguments.of(arguments));
    }

    private static ToolCall unknown(ToolCall outer) {
        return new ToolCall(Tool.UNKNOWN, Arguments.unknown(outer.arguments().text()));
    }
}
