package dev.toolgate.call;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.guard.shell.Shell;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one tool: its kind, and the params that hold its facts.
 *
 * @param resembles for a tool of kind other, the kind that its name and params suggest
 * @param views a param's value with which a writing tool only reads
 * @param labels the params that describe a call and change nothing of what it does
 * @param carries the params that hold the calls inside, by {@code script}, {@code name}, {@code arguments} and {@code server}
 */
public record ToolEntry(
        ToolKind kind,
        @Nullable ToolKind resembles,
        Map<Holds, List<ParamPath>> params,
        Shell.Dialect dialect,
        Map<String, String> views,
        Set<String> labels,
        Map<String, String> carries) {
    public static final ToolEntry OTHER = of(ToolKind.OTHER, Map.of());

    /** What a param holds. The catalog's file explains each. */
    public enum Holds {
        COMMANDS,
        READS,
        WRITES,
        PATHS,
        LISTS,
        REMOVES,
        PATCHES,
        URLS,
        PROSE,
        FOLDER
    }

    public static ToolEntry of(ToolKind kind, Map<Holds, List<ParamPath>> params) {
        return new ToolEntry(kind, null, Map.copyOf(params), Shell.Dialect.ANY, Map.of(), Set.of(), Map.of());
    }

    static ToolEntry resembling(ToolKind kind) {
        return new ToolEntry(ToolKind.OTHER, kind, Map.of(), Shell.Dialect.ANY, Map.of(), Set.of(), Map.of());
    }

    public List<ParamPath> holding(Holds what) {
        return params.getOrDefault(what, List.of());
    }

    /** These arguments without the labels, so that a call whose model only reworded one is the same call. */
    public JsonNode unlabelled(JsonNode arguments) {
        return arguments instanceof ObjectNode fields && !labels.isEmpty()
                ? Json.object().<ObjectNode>setAll(fields).remove(labels)
                : arguments;
    }
}
