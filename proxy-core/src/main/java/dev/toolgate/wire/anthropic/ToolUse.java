package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Arguments;
import dev.toolgate.policy.Tool;
import dev.toolgate.policy.ToolCall;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block that calls a tool. Its input comes with its start, or in deltas. */
final class ToolUse extends WireCall {
    private final JsonNode start;
    private final StringBuilder deltas = new StringBuilder();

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

    void add(String fragment) {
        grow(deltas, fragment);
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
        ToolCall given = new ToolCall(tool, Arguments.of(start.get("input")));
        if (deltas.isEmpty()) return List.of(given);
        ToolCall streamed = new ToolCall(tool, Arguments.parse(deltas.toString()));
        return given.arguments().readable() && given.arguments().tree().isEmpty()
                ? List.of(streamed)
                : List.of(streamed, given);
    }
}
