package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireCall;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An output item that calls a tool. A stream states it several times over, and a client may act on any of them. */
final class ItemCall extends WireCall {
    /** A hosted call that has not run yet. A client may approve it without asking anyone. */
    static final String APPROVAL = "mcp_approval_request";

    private static final Set<String> PROVIDER_RUN = Set.of(
            "web_search_call",
            "file_search_call",
            "code_interpreter_call",
            "image_generation_call",
            "mcp_call",
            "program",
            "multi_agent_call",
            "x_search_call");
    private static final List<String> ARGUMENT_FIELDS =
            List.of("arguments", "input", "action", "actions", "operation", "code");

    private final Set<JsonNode> earlier = new LinkedHashSet<>();
    private final Set<String> texts = new LinkedHashSet<>();
    private final StringBuilder deltas = new StringBuilder();
    private JsonNode item;
    private boolean complete;

    /** Whether the client has been sent its notice. */
    boolean announced;
    /** Whether any of its events has been written, or its notice in their place. */
    boolean written;

    ItemCall(Kind kind, JsonNode item) {
        super(kind);
        this.item = item;
    }

    /** Null for an item that is no call. One of a kind not known here is the client's if it expects an output. */
    static @Nullable Kind kindOf(JsonNode item) {
        String type = Json.text(item, "type");
        if (PROVIDER_RUN.contains(type)) return Kind.PROVIDER;
        return switch (type) {
            case "function_call",
                    "custom_tool_call",
                    "local_shell_call",
                    "apply_patch_call",
                    "computer_call",
                    APPROVAL -> Kind.CLIENT;
            case "shell_call" ->
                Json.text(item.path("environment"), "type").startsWith("container") ? Kind.PROVIDER : Kind.CLIENT;
            case "tool_search_call" -> Json.text(item, "execution").equals("client") ? Kind.CLIENT : Kind.PROVIDER;
            default -> !type.endsWith("_call") ? null : item.hasNonNull("call_id") ? Kind.CLIENT : Kind.PROVIDER;
        };
    }

    JsonNode item() {
        return item;
    }

    /** Takes an event between the item's first and last. */
    void add(JsonNode event) {
        grow(deltas, Json.text(event, "delta"));
        for (String field : List.of("arguments", "input")) {
            if (event.path(field).isTextual()) texts.add(event.get(field).textValue());
        }
        if (texts.size() > 16) throw FrameReader.unreadable("a call keeps changing its arguments");
    }

    /** Whether an event that comes after the last one says nothing new. */
    boolean agreesWith(JsonNode event) {
        return Json.text(event, "delta").isEmpty()
                && Stream.of("arguments", "input")
                        .allMatch(field -> !event.has(field) || event.get(field).equals(item.get(field)));
    }

    /** Takes the item as an event or snapshot states it. */
    void restate(JsonNode version, boolean last) {
        if (item.has("type")) earlier.add(item);
        if (earlier.size() > 16) throw FrameReader.unreadable("a call keeps changing");
        item = version;
        complete = last;
        if (last) close();
    }

    @Override
    public String id() {
        return idOf(item);
    }

    /** The id by which a call is answered. */
    static String idOf(JsonNode item) {
        return Json.text(item, Json.text(item, "type").equals(APPROVAL) ? "id" : "call_id");
    }

    @Override
    public List<ToolCall> readings() {
        Tool tool = tool(item);
        String field = argumentField(item);
        boolean textual = item.has("name") && !item.path(field).isContainerNode();
        if (!textual) {
            ToolCall last = new ToolCall(tool, complete ? arguments(item) : Arguments.unknown(deltas.toString()));
            Stream<ToolCall> others = earlier.stream()
                    .filter(version -> !tool(version).equals(tool))
                    .map(version -> new ToolCall(tool(version), arguments(version)));
            return Stream.concat(Stream.of(last), others).toList();
        }
        List<String> stated = new ArrayList<>(List.of(Json.text(item, field), deltas.toString()));
        stated.addAll(texts);
        earlier.forEach(version -> stated.add(Json.text(version, argumentField(version))));
        Set<Tool> tools = new LinkedHashSet<>(List.of(tool));
        earlier.stream()
                .filter(version -> !Json.text(version, "name").isEmpty())
                .forEach(version -> tools.add(tool(version)));
        Set<ToolCall> readings = new LinkedHashSet<>();
        for (int i = 0; i < stated.size(); i++) {
            String text = stated.get(i);
            // What is only the beginning of a fuller statement is not a reading of its own; the final item always is.
            boolean partial =
                    stated.stream().anyMatch(other -> other.length() > text.length() && other.startsWith(text));
            if (partial && !(complete && i == 0)) continue;
            tools.forEach(each -> readings.add(new ToolCall(
                    each, each.type().equals("custom") ? Arguments.freeForm(text) : Arguments.parse(text))));
        }
        return List.copyOf(readings);
    }

    private static Tool tool(JsonNode item) {
        String type = Json.text(item, "type");
        String namespace = Json.text(item, "namespace");
        return switch (type) {
            case "", "function_call" ->
                tool(Json.text(item, "name"), namespace.isEmpty() ? null : namespace, "function");
            case "custom_tool_call" -> tool(Json.text(item, "name"), namespace.isEmpty() ? null : namespace, "custom");
            case "mcp_call", APPROVAL ->
                tool(
                        Json.text(item, "name"),
                        ToolNames.hostedMcp(Json.text(item, "server_label")).name(),
                        "mcp");
            case "program" -> ToolNames.builtIn("programmatic_tool_calling");
            default -> ToolNames.builtIn(type.replaceFirst("_call$", ""));
        };
    }

    private static String argumentField(JsonNode item) {
        if (Json.text(item, "type").equals("custom_tool_call")) return "input";
        return ARGUMENT_FIELDS.stream().filter(item::hasNonNull).findFirst().orElse("arguments");
    }

    private static Arguments arguments(JsonNode item) {
        String field = argumentField(item);
        JsonNode value = item.path(field);
        boolean bare = value.isArray() || field.equals("code") || field.equals("input");
        if (item.hasNonNull("action") && item.path("actions").isArray()) {
            return Arguments.of(Json.object()
                    .<ObjectNode>set("actions", item.get("actions"))
                    .set("action", item.get("action")));
        }
        return Arguments.of(bare && !value.isMissingNode() ? Json.object().set(field, value) : value);
    }
}
