package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.BlockCall;
import dev.toolgate.wire.ToolNames;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block that calls a tool. */
final class ToolUse extends BlockCall {
    private final JsonNode start;

    private ToolUse(Kind kind, JsonNode start) {
        super(kind);
        this.start = start;
    }

    /** Null for a block of any other kind. */
    static @Nullable ToolUse of(JsonNode block) {
        String type = Json.text(block, "type");
        if (!type.endsWith("tool_use")) return null;
        return new ToolUse(
                type.equals("server_tool_use") || type.equals("mcp_tool_use") ? Kind.PROVIDER : Kind.CLIENT, block);
    }

    JsonNode block() {
        return start;
    }

    @Override
    public String id() {
        return Json.text(start, "id");
    }

    @Override
    public List<ToolCall> readings() {
        String server = Json.text(start, "server_name");
        String type = kind() == Kind.CLIENT ? "function" : Json.text(start, "type");
        Tool tool = tool(
                Json.text(start, "name"),
                server.isEmpty() ? null : ToolNames.hostedMcp(server).name(),
                type);
        String family = Json.text(start, "toolset_name");
        if (!family.isEmpty() && !tool.equals(Tool.UNKNOWN)) tool = Tool.member(family, tool.name());
        ToolCall given = new ToolCall(tool, Arguments.of(start.get("input")));
        if (!hasDeltas()) return List.of(given);
        ToolCall streamed = new ToolCall(tool, streamed());
        return given.arguments().readable() && given.arguments().tree().isEmpty()
                ? List.of(streamed)
                : List.of(streamed, given);
    }
}
