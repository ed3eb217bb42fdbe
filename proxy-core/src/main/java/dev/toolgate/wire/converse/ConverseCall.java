package dev.toolgate.wire.converse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.BlockCall;
import java.util.List;

/** A {@code toolUse}. */
final class ConverseCall extends BlockCall {
    private final JsonNode start;

    ConverseCall(JsonNode start) {
        super(Json.text(start, "type").equals("server_tool_use") ? Kind.PROVIDER : Kind.CLIENT);
        this.start = start;
    }

    @Override
    public String id() {
        return Json.text(start, "toolUseId");
    }

    @Override
    public List<ToolCall> readings() {
        Tool tool = tool(Json.text(start, "name"), null, kind() == Kind.CLIENT ? "function" : "server_tool_use");
        ToolCall given = new ToolCall(tool, Arguments.of(start.get("input")));
        if (!hasDeltas()) return List.of(given);
        ToolCall streamed = new ToolCall(tool, streamed());
        return start.hasNonNull("input") ? List.of(streamed, given) : List.of(streamed);
    }
}
