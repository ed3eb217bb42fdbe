package dev.toolgate.wire.responses;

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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Responses requests. Tools are declared in {@code tools} and inside {@code input}, in namespaces too. */
public final class ResponsesFormat implements WireFormat {
    private static final Set<String> DECLARING = Set.of("additional_tools", "tool_search_output", "mcp_list_tools");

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
    public void strip(RequestBody request, Denials denied) {
        Pruning pruning = new Pruning(denied);
        boolean deferredBefore = definitions(request).anyMatch(ResponsesFormat::isDeferred);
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
        if (pruning.gone.isEmpty()) return;
        repairDependents(request, pruning, deferredBefore);
        repairChoice(request, pruning);
    }

    /** A hosted search and a deferred tool come together or not at all. A client's own search needs no such tool. */
    private static void repairDependents(RequestBody request, Pruning pruning, boolean deferredBefore) {
        if (pruning.lost("tool_search")) {
            editDefinitions(request, definition -> definition.remove("defer_loading") != null);
        } else if (deferredBefore && definitions(request).noneMatch(ResponsesFormat::isDeferred)) {
            Predicate<JsonNode> search =
                    definition -> Json.text(definition, "type").equals("tool_search")
                            && !Json.text(definition, "execution").equals("client");
            if (request.removeIf("tools", search)) {
                pruning.gone.add("tool_search");
                pruning.left.remove("tool_search");
            }
        }
        if (pruning.lost("programmatic_tool_calling"))
            editDefinitions(request, definition -> ToolNames.dropCallers(definition, "programmatic"::equals));
    }

    private static boolean isDeferred(JsonNode definition) {
        return definition.path("defer_loading").asBoolean();
    }

    private static void editDefinitions(RequestBody request, Predicate<ObjectNode> edit) {
        for (String field : List.of("tools", "input")) {
            for (ObjectNode definition : definitionsIn(request, field).toList()) {
                if (edit.test(definition)) request.touch(field);
            }
        }
    }

    /** Those that the request itself declares, and not those that a search has found. */
    private static Stream<ObjectNode> definitions(RequestBody request) {
        return Stream.concat(definitionsIn(request, "tools"), definitionsIn(request, "input"));
    }

    private static Stream<ObjectNode> definitionsIn(RequestBody request, String field) {
        if (field.equals("tools")) return nested(request.get("tools"));
        if (request.items("input").stream().noneMatch(item -> item.type().equals("additional_tools")))
            return Stream.empty();
        return Json.objects(request.get("input")).stream()
                .filter(item -> Json.text(item, "type").equals("additional_tools"))
                .flatMap(item -> nested(item.path("tools")));
    }

    private static Stream<ObjectNode> nested(JsonNode tools) {
        return Json.objects(tools).stream().flatMap(tool -> Stream.concat(Stream.of(tool), nested(tool.path("tools"))));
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
            return lost(tool(choice, null).name());
        }

        boolean lost(String name) {
            return gone.contains(name) && !left.contains(name);
        }
    }

    @Override
    public void repair(RequestBody request) {
        Notices.forget(request);
    }

    @Override
    public ReplyReader reader() {
        return new ResponsesReply();
    }

    @Override
    public ObjectNode error(Failure failure) {
        return OpenAiErrors.body(failure);
    }
}
