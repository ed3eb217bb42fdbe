package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Tool;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireFormat;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Messages requests. */
public final class AnthropicFormat implements WireFormat {
    private static final String GONE = "That tool is not available.";

    private final Dialogue dialogue = new AnthropicDialogue();

    @Override
    public String name() {
        return "messages";
    }

    @Override
    public Dialogue dialogue() {
        return dialogue;
    }

    @Override
    public List<RequestBody.Span> declarations(RequestBody request) {
        return request.spans("tools", "mcp_servers");
    }

    @Override
    public void strip(RequestBody request, Predicate<Tool> denied) {
        Set<String> gone = new HashSet<>();
        Predicate<Tool> remove = tool -> {
            if (denied.test(tool)) gone.add(tool.name());
            return gone.contains(tool.name());
        };
        request.removeIf("mcp_servers", server -> remove.test(ToolNames.hostedMcp(Json.text(server, "name"))));
        List<ObjectNode> declared = Json.objects(request.get("tools"));
        if (request.removeIf("tools", definition -> remove.test(tool(definition)))) {
            keepCacheable(declared, definition -> gone.contains(tool(definition).name()));
            if (!request.has("tools")) request.remove("tool_choice");
            else unforce(request, gone);
        }
        if (gone.isEmpty()) return;
        boolean referred = Stream.of("tool_reference", "tool_addition", "tool_removal")
                .anyMatch(word -> request.mayHold("messages", word));
        if (referred && dropReferences(request.get("messages"), gone)) request.touch("messages");
    }

    /** A typed client tool has the type function, since its calls cannot be told from those of any other. */
    private static Tool tool(JsonNode definition) {
        String type = ToolNames.plain(Json.text(definition, "type"));
        if (type.equals("mcp_toolset")) return ToolNames.hostedMcp(Json.text(definition, "mcp_server_name"));
        if (!definition.has("name")) return ToolNames.builtIn(type);
        boolean clientRun = Set.of("", "custom", "bash", "text_editor", "computer", "memory")
                .contains(type);
        return new Tool(Json.text(definition, "name"), null, clientRun ? "function" : type);
    }

    /** Moves a removed tool's cache marker to the nearest earlier one that may carry it. Not all tools may be deferred. */
    private static void keepCacheable(List<ObjectNode> declared, Predicate<JsonNode> removed) {
        List<ObjectNode> left = declared.stream().filter(removed.negate()).toList();
        if (left.stream().allMatch(AnthropicFormat::isDeferred))
            left.forEach(definition -> definition.remove("defer_loading"));
        ObjectNode carrier = null;
        for (ObjectNode definition : declared) {
            if (!removed.test(definition)) {
                if (!isDeferred(definition)) carrier = definition;
            } else if (carrier != null && definition.hasNonNull("cache_control")) {
                carrier.putIfAbsent("cache_control", definition.get("cache_control"));
            }
        }
    }

    private static boolean isDeferred(JsonNode definition) {
        return definition.path("defer_loading").asBoolean();
    }

    private static void unforce(RequestBody request, Set<String> gone) {
        if (request.get("tool_choice") instanceof ObjectNode choice
                && gone.contains(Json.text(choice, "name").strip())) {
            choice.put("type", "auto").remove("name");
            request.touch("tool_choice");
        }
    }

    /** The provider refuses a history that refers to an undeclared tool. Past calls and their results stay. */
    private static boolean dropReferences(JsonNode node, Set<String> gone) {
        boolean changed = false;
        for (ObjectNode holder : Json.objects(node)) {
            changed |= Json.removeIf(holder.path("tool_references"), block -> refersTo(block, gone));
            if (holder.get("content") instanceof ArrayNode blocks
                    && Json.removeIf(blocks, block -> refersTo(block, gone))) {
                if (blocks.isEmpty()) blocks.addObject().put("type", "text").put("text", GONE);
                changed = true;
            }
            changed |= dropReferences(holder.path("content"), gone);
        }
        return changed;
    }

    private static boolean refersTo(JsonNode block, Set<String> gone) {
        return switch (Json.text(block, "type")) {
            case "tool_reference" -> gone.contains(Json.text(block, "tool_name").strip());
            case "tool_addition", "tool_removal" -> {
                String server = Json.text(block.path("tool"), "server_name");
                yield gone.contains(
                        server.isEmpty()
                                ? Json.text(block.path("tool"), "name").strip()
                                : ToolNames.hostedMcp(server).name());
            }
            default -> false;
        };
    }

    @Override
    public ReplyReader reader() {
        return new AnthropicReply();
    }

    @Override
    public ObjectNode error(Failure failure) {
        return errorBody(failure);
    }

    static ObjectNode errorBody(Failure failure) {
        String type =
                switch (failure.reason().status()) {
                    case 401 -> "authentication_error";
                    case 403 -> "permission_error";
                    case 404 -> "not_found_error";
                    case 413 -> "request_too_large";
                    case 504 -> "timeout_error";
                    default -> failure.reason().status() < 500 ? "invalid_request_error" : "api_error";
                };
        ObjectNode body = Json.object().put("type", "error");
        body.putObject("error")
                .put("type", type)
                .put("message", failure.getMessage())
                .put("code", failure.reason().code());
        return body;
    }
}
