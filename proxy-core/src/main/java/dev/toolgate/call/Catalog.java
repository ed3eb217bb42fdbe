package dev.toolgate.call;

import static java.util.stream.Collectors.toUnmodifiableMap;
import static java.util.stream.Collectors.toUnmodifiableSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.guard.shell.Shell;
import dev.toolgate.json.DataFile;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The tools of {@code catalog.yaml}. */
public final class Catalog {
    static final JsonNode FILE = DataFile.read(Catalog.class, "catalog.yaml");

    private record Row(String name, ToolEntry entry, List<String> needs, boolean mcp, String xml) {}

    private static final Map<String, Row> ROWS = new LinkedHashMap<>();
    /** Where facts are guessed from. */
    static final Map<ToolEntry.Holds, List<ParamPath>> GUESSES = params(FILE.path("guesses"));

    static {
        for (JsonNode json : FILE.path("tools")) {
            var entry = new ToolEntry(
                    ToolKind.valueOf(json.path("kind").asText().toUpperCase(Locale.ROOT)),
                    null,
                    params(json),
                    Shell.Dialect.valueOf(json.path("dialect").asText("any").toUpperCase(Locale.ROOT)),
                    texts(json.path("views")),
                    Set.copyOf(DataFile.words(json, "labels")),
                    texts(json.path("carries")));
            for (String name : DataFile.words(json, "tools")) {
                Row row = new Row(
                        name,
                        entry,
                        DataFile.words(json, "needs"),
                        json.has("mcp"),
                        json.path("xml").asText());
                if (ROWS.put(name.toLowerCase(Locale.ROOT), row) != null)
                    throw new IllegalStateException("The catalog lists " + name + " twice");
            }
        }
    }

    private Catalog() {}

    /**
     * The entry for a call, or with no arguments for a definition. A tool of an MCP server is not a client's own,
     * whatever its name, so only the file server's rows hold there.
     */
    public static ToolEntry entryOf(ToolCall call, boolean onServer) {
        Tool tool = call.tool();
        String name = tool.name().toLowerCase(Locale.ROOT);
        boolean served = onServer
                || name.startsWith("mcp__")
                || (tool.namespace() != null && tool.namespace().startsWith("mcp__"));
        Row row = ROWS.get(name);
        if (row != null && (!served || row.mcp()))
            return fits(row, call.arguments()) ? row.entry() : stranger(row, call.arguments());
        for (int i = 1; i < Math.min(name.length(), 200); i++) {
            Row inner = "_-./".indexOf(name.charAt(i - 1)) < 0 ? null : ROWS.get(name.substring(i));
            if (inner != null && inner.mcp()) return inner.entry();
            if (inner != null && row == null && name.startsWith("__", i - 2)) row = inner;
        }
        return row != null && row.entry().kind() == ToolKind.SHELL
                ? ToolEntry.resembling(ToolKind.SHELL)
                : ToolEntry.OTHER;
    }

    private static boolean fits(Row row, Arguments arguments) {
        return row.needs().isEmpty()
                || !arguments.readable()
                || arguments.tree().isEmpty()
                || row.needs().stream().anyMatch(arguments.tree()::has);
    }

    /** Another tool of a known name, which may well do the same. */
    private static ToolEntry stranger(Row row, Arguments arguments) {
        if (has(arguments, ToolEntry.Holds.COMMANDS)) return ToolEntry.resembling(ToolKind.SHELL);
        return has(arguments, ToolEntry.Holds.PATHS) && row.entry().kind() != ToolKind.PLAN
                ? ToolEntry.resembling(row.entry().kind())
                : ToolEntry.OTHER;
    }

    private static boolean has(Arguments arguments, ToolEntry.Holds what) {
        return GUESSES.getOrDefault(what, List.of()).stream()
                .anyMatch(param -> !param.select(arguments.tree()).isEmpty());
    }

    /** Each in its usual case. */
    public static List<String> names() {
        return ROWS.values().stream().map(Row::name).toList();
    }

    /** The tools that are also written as XML, or those alone that every such client has. */
    public static Set<String> writtenAsXml(boolean byEveryClient) {
        return ROWS.values().stream()
                .filter(row ->
                        byEveryClient ? row.xml().equals("every") : !row.xml().isEmpty())
                .map(Row::name)
                .collect(toUnmodifiableSet());
    }

    /** The usual names of the params that hold this. */
    public static List<String> usualParams(ToolEntry.Holds what) {
        return GUESSES.getOrDefault(what, List.of()).stream()
                .map(ParamPath::text)
                .toList();
    }

    private static Map<ToolEntry.Holds, List<ParamPath>> params(JsonNode json) {
        Map<ToolEntry.Holds, List<ParamPath>> params = new EnumMap<>(ToolEntry.Holds.class);
        for (ToolEntry.Holds what : ToolEntry.Holds.values()) {
            List<String> names = DataFile.words(json, what.name().toLowerCase(Locale.ROOT));
            if (!names.isEmpty())
                params.put(what, names.stream().map(ParamPath::new).toList());
        }
        return params;
    }

    private static Map<String, String> texts(JsonNode json) {
        return json.propertyStream()
                .collect(toUnmodifiableMap(
                        Map.Entry::getKey, field -> field.getValue().asText()));
    }
}
