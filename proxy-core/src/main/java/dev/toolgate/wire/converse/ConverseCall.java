package dev.toolgate.wire.converse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.WireCall;
import java.util.List;

/** A {@code toolUse}. Its input comes with it, or in deltas. */
final class ConverseCall extends WireCall {
    private final JsonNode start;
    private final StringBuilder deltas = new StringBuilder();

    ConverseCall(JsonNode start) {
        super(Json.text(start, "type").equals("server_tool_use") ? Kind.PROVIDER : Kind.CLIENT);
        this.start = start;
    }

    void add(String fragment) {
        grow(deltas, fragment);
    }

    /** One whose input is not whole stays open until the reply ends, in case more comes. */
    void stop() {
        if (isSettled()
                || (!deltas.toString().isBlank()
                        && Arguments.parse(deltas.toString()).readable())) close();
    }

    @Override
    public String id() {
        return Json.text(start, "toolUseId");
    }

    @Override
    public List<ToolCall> readings() {
        Tool tool = tool(Json.text(start, "name"), null, kind() == Kind.CLIENT ? "function" : "server_tool_use");
        ToolCall given = new ToolCall(tool, Arguments.of(start.get("input")));
        if (deltas.isEmpty()) return List.of(given);
        ToolCall streamed = new ToolCall(tool, Arguments.parse(deltas.toString()));
        return start.hasNonNull("input") ? List.of(streamed, given) : List.of(streamed);
    }
}
