package dev.toolgate.wire.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Tool;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Denials;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.OpenAiErrors;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireFormat;
import java.util.List;
import java.util.function.Predicate;

/** Chat Completions requests. */
public final class ChatFormat implements WireFormat {
    private final Dialogue dialogue = new ChatDialogue();

    @Override
    public String name() {
        return "chat";
    }

    @Override
    public Dialogue dialogue() {
        return dialogue;
    }

    @Override
    public List<RequestBody.Span> declarations(RequestBody request) {
        return request.spans("tools", "functions", "web_search_options");
    }

    @Override
    public void strip(RequestBody request, Denials denied) {
        if (request.removeIf("tools", definition -> denied.test(tool(definition)))) {
            if (request.has("tools")) repairChoice(request, denied);
            else request.remove("tool_choice", "parallel_tool_calls");
        }
        if (request.removeIf("functions", function -> denied.test(Tool.function(Json.text(function, "name"))))) {
            String forced = Json.text(request.get("function_call"), "name");
            if (!request.has("functions") || (!forced.isEmpty() && denied.test(Tool.function(forced))))
                request.remove("function_call");
        }
        if (request.get("web_search_options").isObject() && denied.test(ToolNames.builtIn("web_search")))
            request.remove("web_search_options");
    }

    /** A choice of a tool that is gone forces nothing, rather than some other tool. */
    private static void repairChoice(RequestBody request, Predicate<Tool> denied) {
        JsonNode choice = request.get("tool_choice");
        JsonNode allowed = choice.path("allowed_tools").path("tools");
        if (allowed.isArray()) {
            if (!Json.removeIf(allowed, entry -> denied.test(tool(entry)))) return;
            request.set("tool_choice", allowed.isEmpty() ? TextNode.valueOf("none") : choice);
        } else if (choice.isObject() && denied.test(tool(choice))) {
            request.remove("tool_choice");
        }
    }

    private static Tool tool(JsonNode definition) {
        if (definition.hasNonNull("function")) return Tool.function(Json.text(definition.get("function"), "name"));
        if (definition.hasNonNull("custom"))
            return new Tool(Json.text(definition.get("custom"), "name"), null, "custom");
        String type = Json.text(definition, "type");
        return definition.has("name")
                ? new Tool(Json.text(definition, "name"), null, type.isEmpty() ? "function" : type)
                : ToolNames.builtIn(type);
    }

    @Override
    public ReplyReader reader() {
        return new ChatReply();
    }

    @Override
    public ObjectNode error(Failure failure) {
        return OpenAiErrors.body(failure);
    }
}
