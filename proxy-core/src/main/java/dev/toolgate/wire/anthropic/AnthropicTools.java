package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Tool;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Denials;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.ToolNames;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One pass over a request's tools, wherever they are defined: removes the denied, and whatever then dangles. */
final class AnthropicTools {
    private static final String GONE = "That tool is not available.";
    private static final Set<String> CLIENT_RUN = Set.of("", "custom", "bash", "text_editor", "computer", "memory");

    /** The members of each dated toolset, as in version 1.23 of Anthropic's SDK. The provider refuses any other name. */
    private static final Map<String, String> MEMBERS =
            Map.of("computer_toolset_20260801", """
            cursor_position double_click hold_key key left_click left_click_drag left_mouse_down left_mouse_up
            middle_click mouse_move right_click screenshot scroll triple_click type wait zoom""", "browser_toolset_20260801", """
            close_tab double_click file_upload find form_input get_page_text hold_key hover javascript_exec key left_click
            left_click_drag left_mouse_down left_mouse_up list_tabs middle_click mouse_move navigate new_tab read_console
            read_network read_page right_click screenshot scroll scroll_to switch_tab triple_click type wait zoom""");

    private final RequestBody request;
    private final Denials denied;
    private final Set<String> gone = new HashSet<>();
    private int edits;

    AnthropicTools(RequestBody request, Denials denied) {
        this.request = request;
        this.denied = denied;
    }

    void strip() {
        request.removeIf("mcp_servers", this::serverGoes);
        if (edits > 0) request.touch("mcp_servers");
        List<ObjectNode> declared = Json.objects(request.get("tools"));
        int before = edits;
        if (request.removeIf("tools", this::goes)) keepCacheable(declared);
        if (edits > before) request.touch("tools");
        boolean defined = request.items("messages").stream().anyMatch(RequestBody.Item::mayDefine);
        before = edits;
        if (defined) sweep(request.get("messages"), this::definesDenied);
        if (!gone.isEmpty()
                && Stream.of("tool_reference", "tool_addition", "tool_removal")
                        .anyMatch(word -> request.mayHold("messages", word)))
            sweep(request.get("messages"), this::refersToGone);
        if (edits > before) request.touch("messages");
        if (gone.isEmpty()) return;
        if (!request.has("tools") && !(defined && request.get("messages").findValue("definition") != null))
            request.remove("tool_choice");
        else unforce();
        if (!gone.contains("code_execution")) return;
        for (ObjectNode definition : Json.objects(request.get("tools"))) {
            if (ToolNames.dropCallers(definition, caller -> caller.startsWith("code_execution")))
                request.touch("tools");
        }
    }

    /** An emptied list of allowed tools could mean all of them, so the server goes. */
    private boolean serverGoes(JsonNode definition) {
        Tool server = ToolNames.hostedMcp(Json.text(definition, "name"));
        if (isDenied(server)) return true;
        JsonNode allowed = definition.path("tool_configuration").path("allowed_tools");
        if (!Json.removeIf(allowed, name -> isDenied(new Tool(name.asText(), server.name(), "mcp")))) return false;
        edits++;
        return allowed.isEmpty() && gone.add(server.name());
    }

    private boolean goes(JsonNode definition) {
        Tool tool = tool(definition);
        if (isDenied(tool)) return true;
        if (definition instanceof ObjectNode toolset
                && Json.text(toolset, "type").contains("_toolset")) switchOffMembers(toolset, tool);
        return false;
    }

    private void switchOffMembers(ObjectNode toolset, Tool whole) {
        boolean hosted = whole.type().equals("mcp");
        Set<String> members = new LinkedHashSet<>(hosted ? denied.namedIn(whole) : List.of());
        String known = MEMBERS.get(Json.text(toolset, "type"));
        if (known != null) members.addAll(List.of(known.split("\\s+")));
        toolset.path("configs").fieldNames().forEachRemaining(members::add);
        toolset.path("tools").forEach(pinned -> members.add(Json.text(pinned, "name")));
        boolean byDefault = toolset.path("default_config").path("enabled").asBoolean(true);
        for (String name : members) {
            if (!toolset.path("configs").path(name).path("enabled").asBoolean(byDefault)
                    || !isDenied(hosted ? new Tool(name, whole.name(), "mcp") : Tool.member(whole.name(), name)))
                continue;
            ObjectNode configs =
                    toolset.get("configs") instanceof ObjectNode given ? given : toolset.putObject("configs");
            configs.putObject(name).put("enabled", false);
            edits++;
        }
    }

    private boolean isDenied(Tool tool) {
        String name = tool.namespace() == null ? tool.name() : tool.namespace() + "__" + tool.name();
        if (denied.test(tool)) gone.add(name);
        return gone.contains(name);
    }

    /** A typed client tool has the type function, since its calls cannot be told from those of any other. */
    private static Tool tool(JsonNode definition) {
        String type = ToolNames.plain(Json.text(definition, "type"));
        if (type.equals("mcp_toolset")) return ToolNames.hostedMcp(Json.text(definition, "mcp_server_name"));
        if (!definition.has("name")) return ToolNames.builtIn(type);
        return new Tool(Json.text(definition, "name"), null, CLIENT_RUN.contains(type) ? "function" : type);
    }

    /** Moves a removed tool's cache marker to the nearest earlier one that may carry it. Not all tools may be deferred. */
    private void keepCacheable(List<ObjectNode> declared) {
        Predicate<JsonNode> removed =
                definition -> gone.contains(tool(definition).name());
        List<ObjectNode> left = declared.stream().filter(removed.negate()).toList();
        if (left.stream().allMatch(AnthropicTools::isDeferred))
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

    private void unforce() {
        if (request.get("tool_choice") instanceof ObjectNode choice
                && gone.contains(Json.text(choice, "name").strip())) {
            choice.put("type", "auto").remove("name");
            request.touch("tool_choice");
        }
    }

    /** Removes blocks from the history, at any depth. Past calls and their results stay. */
    private void sweep(JsonNode node, Predicate<JsonNode> unwanted) {
        for (ObjectNode holder : Json.objects(node)) {
            for (String list : List.of("tool_references", "tool_changes", "content")) {
                if (!(holder.get(list) instanceof ArrayNode blocks) || !Json.removeIf(blocks, unwanted)) continue;
                if (blocks.isEmpty() && list.equals("content")) blocks.add(AnthropicDialogue.text(GONE));
                edits++;
            }
            sweep(holder.path("content"), unwanted);
        }
    }

    private boolean definesDenied(JsonNode block) {
        JsonNode definition = block.path("tool").path("definition");
        return definition.isObject() && goes(definition);
    }

    /** The provider refuses a history that refers to an undeclared tool. */
    private boolean refersToGone(JsonNode block) {
        return switch (Json.text(block, "type")) {
            case "tool_reference" -> gone.contains(Json.text(block, "tool_name").strip());
            case "tool_addition", "tool_removal" -> {
                String name = Json.text(block.path("tool"), "name").strip();
                String label = Json.text(block.path("tool"), "server_name");
                String server = ToolNames.hostedMcp(label).name();
                yield label.isEmpty()
                        ? gone.contains(name)
                        : gone.contains(server) || gone.contains(server + "__" + name);
            }
            default -> false;
        };
    }
}
