package dev.toolgate.wire.converse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Tool;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.BedrockErrors;
import dev.toolgate.wire.Denials;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireFormat;
import java.util.List;
import java.util.Map;

/** Converse requests. */
public final class ConverseFormat implements WireFormat {
    private static final String CONFIG = "toolConfig";
    /** Where a vendor's own tools are declared, such as Claude's for a computer. */
    private static final String OWN_FIELDS = "additionalModelRequestFields";

    private final Dialogue dialogue = new ConverseDialogue();

    @Override
    public String name() {
        return "converse";
    }

    @Override
    public Dialogue dialogue() {
        return dialogue;
    }

    @Override
    public List<RequestBody.Span> declarations(RequestBody request) {
        return request.spans(CONFIG, OWN_FIELDS);
    }

    @Override
    public void strip(RequestBody request, Denials denied) {
        if (request.get(OWN_FIELDS) instanceof ObjectNode own
                && Json.removeIf(own.path("tools"), tool -> denied.test(Tool.function(Json.text(tool, "name"))))) {
            if (own.path("tools").isEmpty()) own.remove(List.of("tools", "tool_choice"));
            request.touch(OWN_FIELDS);
        }
        if (!(request.get(CONFIG) instanceof ObjectNode config) || !(config.get("tools") instanceof ArrayNode tools))
            return;
        if (!Json.removeIf(tools, entry -> isDenied(entry, denied))) return;
        // A cache point needs a tool before it.
        for (int i = tools.size() - 1; i >= 0; i--) {
            if (tools.get(i).has("cachePoint") && (i == 0 || tools.get(i - 1).has("cachePoint"))) tools.remove(i);
        }
        if (tools.size() == 1 && tools.get(0).has("cachePoint")) tools.removeAll();
        JsonNode forced = config.at("/toolChoice/tool/name");
        if (forced.isTextual() && denied.test(Tool.function(forced.asText()))) config.remove("toolChoice");
        if (!tools.isEmpty()) request.touch(CONFIG);
        else request.remove(CONFIG);
        if (request.mayHold("messages", "\"toolUse\"")) keepConfigured(request);
    }

    /** Bedrock refuses a history with calls unless some tool is declared, and has no way to say that none may be called. */
    static void keepConfigured(RequestBody request) {
        if (request.has(CONFIG)) return;
        ObjectNode config = Json.object();
        config.putArray("tools")
                .addObject()
                .putObject("toolSpec")
                .put("name", "no_tool")
                .put("description", "No tool is available. Never call this one.")
                .putObject("inputSchema")
                .putObject("json")
                .put("type", "object")
                .putObject("properties");
        request.set(CONFIG, config);
    }

    private static boolean isDenied(JsonNode entry, Denials denied) {
        if (entry.has("toolSpec")) return denied.test(Tool.function(Json.text(entry.get("toolSpec"), "name")));
        return entry.has("systemTool") && denied.test(ToolNames.builtIn(Json.text(entry.get("systemTool"), "name")));
    }

    @Override
    public ReplyReader reader() {
        return new ConverseReply();
    }

    @Override
    public ObjectNode error(Failure failure) {
        return BedrockErrors.body(failure);
    }

    @Override
    public Map<String, String> errorHeaders(Failure failure) {
        return BedrockErrors.headers(failure);
    }
}
