package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolEntry.Holds;
import dev.toolgate.call.ToolKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.OwnTool;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.check.Typos;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The {@code tools} section. */
public final class ToolsFormat {
    private static final List<Holds> NAMED =
            List.of(Holds.COMMANDS, Holds.READS, Holds.WRITES, Holds.PATHS, Holds.URLS);

    private ToolsFormat() {}

    /** Throws {@link InvalidDocumentException}. */
    public static List<OwnTool> parse(byte[] bytes) {
        return Documents.parse(bytes, ToolsFormat::read);
    }

    public static ArrayNode write(List<OwnTool> tools) {
        ArrayNode list = Json.array();
        for (OwnTool tool : tools) {
            ObjectNode json = list.addObject().set("tool", PatternFormat.write(tool.tool()));
            json.put("kind", Value.word(tool.entry().kind()));
            for (Holds what : NAMED) {
                List<String> params =
                        tool.entry().holding(what).stream().map(ParamPath::text).toList();
                if (!params.isEmpty()) json.set(key(what), ConditionFormat.oneOrList(params));
            }
        }
        return list;
    }

    static List<OwnTool> read(Value list) {
        return list.list(item -> item.fields(fields -> {
            TextPattern tool = fields.require("tool", PatternFormat::read, TextPattern.ANY);
            tool.terms().stream()
                    .map(Typos::inToolName)
                    .filter(Objects::nonNull)
                    .forEach(fields::warn);
            ToolKind kind = fields.require("kind", value -> value.choice(ToolKind.class), ToolKind.OTHER);
            Map<Holds, List<ParamPath>> params = new EnumMap<>(Holds.class);
            for (Holds what : NAMED) {
                List<ParamPath> paths =
                        fields.narrowing(key(what), value -> value.list(path -> new ParamPath(path.text())), List.of());
                if (!paths.isEmpty()) params.put(what, paths);
            }
            return new OwnTool(tool, ToolEntry.of(kind, params));
        }));
    }

    private static String key(Holds what) {
        return what == Holds.URLS ? "hosts" : Value.word(what);
    }
}
