package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.ToolCall;
import java.util.List;

/**
 * A call and what it must get. A name that the document leaves out is empty.
 *
 * @param cwd the working folder
 * @param expect a verdict, or {@code next} where its own policy must only let it by
 * @param earlier the calls that its conversation has had, oldest first
 */
public record SavedTest(
        String tool,
        JsonNode arguments,
        String cwd,
        String agent,
        String model,
        Surface surface,
        String server,
        Action expect,
        List<ToolCall> earlier) {
    public SavedTest by(String otherAgent) {
        return new SavedTest(tool, arguments, cwd, otherAgent, model, surface, server, expect, earlier);
    }
}
