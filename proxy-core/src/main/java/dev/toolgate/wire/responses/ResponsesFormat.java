package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Tool;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.OpenAiErrors;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireFormat;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Responses requests. Tools are declared in {@code tools} and inside {@code input}, in namespaces too. */
public final class ResponsesFormat implements WireFormat {
    private static final Set<String> DECLARING = Set.of("additional_tools", "tool_search_output", "mcp_list_tools");

    private final Repairs repairs = new Repairs();

    private final Dialogue dialogue = new ResponsesDialogue();

    @Override
    public String name() {
        return "responses";
    }

    @Override
    public Dialogue dialogue() {
        return dialogue;
    }

    @Override
    public List<RequestBody.Span> declarations(RequestBody request) {
        List<RequestBody.Span> spans = request.spans("tools");
        for (RequestBody.Item item : request.items("input")) {
            if (DECLARING.contains(item.type())) spans.add(item.span());
        }
        return spans;
    }

    @Override
    public void strip(RequestBody request, Predicate<Tool> denied) {
        Pruning pruning = new Pruning(denied);
        if (pruning.prune(request.get("tools"), null)) {
            if (request.get("tools").isEmpty()) request.remove("tools");
            else request.touch("tools");
        }
        if (request.items("input").stream().anyMatch(item -> DECLARING.contains(item.type()))) {
            for (ObjectNode item : Json.objects(request.get("input"))) {
                if (!DECLARING.contains(Json.text(item, "type"))) continue;
                String server = Json.text(item, "server_label");
                if (pruning.prune(
                        item.path("tools"),
                        server.isEmpty() ? null : ToolNames.hostedMcp(server).name())) request.touch("input");
            }
            if (!pruning.gone.isEmpty())
                request.removeIf(
                        "input",
                        item -> Json.text(item, "type").equals("additional_tools")
                                && item.path("tools").isEmpty());
        }
        if (!pruning.gone.isEmpty()) repairChoice(request, pruning);
    }

    private static void repairChoice(RequestBody request, Pruning pruning) {
        JsonNode choice = request.get("tool_choice");
        if (pruning.left.isEmpty()) {
            request.remove("tool_choice", "parallel_tool_calls");
        } else if (choice.path("tools").isArray()) {
            if (Json.removeIf(choice.get("tools"), pruning::lost))
                request.set("tool_choice", choice.get("tools").isEmpty() ? TextNode.valueOf("none") : choice);
        } else if (choice.isObject() && pruning.lost(choice)) {
            request.remove("tool_choice");
        }
    }

    private static Tool tool(JsonNode definition, @Nullable String namespace) {
        String type = Json.text(definition, "type");
        if (type.equals("mcp")) return ToolNames.hostedMcp(Json.text(definition, "server_label"));
        if (!definition.hasNonNull("name")) return ToolNames.builtIn(type);
        return new Tool(Json.text(definition, "name"), namespace, type.isEmpty() ? "mcp" : type);
    }

    /** One pass over the declarations, which notes the names that went and those that stay. */
    private static final class Pruning {
        final Predicate<Tool> denied;
        final Set<String> gone = new HashSet<>();
        final Set<String> left = new HashSet<>();
        int removed;

        Pruning(Predicate<Tool> denied) {
            this.denied = denied;
        }

        boolean prune(JsonNode tools, @Nullable String namespace) {
            int before = removed;
            if (tools.isArray()) Json.removeIf(tools, definition -> goes(definition, namespace));
            return removed > before;
        }

        private boolean goes(JsonNode definition, @Nullable String namespace) {
            if (Json.text(definition, "type").equals("namespace")) {
                return prune(definition.path("tools"), Json.text(definition, "name"))
                        && definition.path("tools").isEmpty();
            }
            Tool tool = tool(definition, namespace);
            boolean goes = denied.test(tool) || losesAllAllowed(definition, tool);
            (goes ? gone : left).add(tool.name());
            if (goes) removed++;
            return goes;
        }

        /** A hosted server's list of tools is filtered too. An emptied list would mean all of them, so the server goes. */
        private boolean losesAllAllowed(JsonNode definition, Tool server) {
            JsonNode allowed = definition.path("allowed_tools");
            JsonNode names = allowed.isArray() ? allowed : allowed.path("tool_names");
            if (!Json.removeIf(names, name -> denied.test(new Tool(name.asText(), server.name(), "mcp")))) return false;
            removed++;
            return names.isEmpty();
        }

        boolean lost(JsonNode choice) {
            String name = tool(choice, null).name();
            return gone.contains(name) && !left.contains(name);
        }
    }

    @Override
    public void repair(RequestBody request) {
        repairs.apply(request);
    }

    @Override
    public ReplyReader reader() {
        return new ResponsesReply(repairs);
    }

    @Override
    public ObjectNode error(Failure failure) {
        return OpenAiErrors.body(failure);
    }
}
