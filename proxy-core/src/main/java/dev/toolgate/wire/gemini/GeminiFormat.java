package dev.toolgate.wire.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Tool;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Denials;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** generateContent and countTokens requests. */
public final class GeminiFormat implements WireFormat {
    private static final List<String> WRAPPERS = KeySpellings.both("generateContentRequest");
    private static final List<String> CONFIGS = KeySpellings.both("toolConfig");
    private static final List<String> CALLING = KeySpellings.both("functionCallingConfig");
    private static final List<String> DECLARATIONS = KeySpellings.both("functionDeclarations");

    private final Dialogue dialogue = new GeminiDialogue();

    @Override
    public String name() {
        return "gemini";
    }

    @Override
    public Dialogue dialogue() {
        return dialogue;
    }

    @Override
    public List<RequestBody.Span> declarations(RequestBody request) {
        return request.spans("tools", WRAPPERS.get(0), WRAPPERS.get(1));
    }

    @Override
    public void strip(RequestBody request, Denials denied) {
        for (String wrapper : WRAPPERS) {
            if (request.get(wrapper) instanceof ObjectNode inner && strip(inner, denied)) request.touch(wrapper);
        }
        List<String> fields = Stream.concat(Stream.of("tools"), CONFIGS.stream())
                .filter(request::has)
                .toList();
        ObjectNode view = Json.object();
        fields.forEach(field -> view.set(field, request.get(field)));
        if (!strip(view, denied)) return;
        for (String field : fields) {
            if (view.has(field)) request.set(field, view.get(field));
            else request.remove(field);
        }
    }

    private static boolean strip(ObjectNode request, Predicate<Tool> denied) {
        ArrayNode left = Json.array();
        boolean changed = false;
        for (ObjectNode group : Json.objects(request.path("tools"))) {
            changed |= prune(group, denied);
            if (!group.isEmpty()) left.add(group);
        }
        if (!changed) return false;
        if (left.isEmpty()) request.remove("tools");
        else request.set("tools", left);
        boolean functionsLeft =
                left.valueStream().anyMatch(group -> DECLARATIONS.stream().anyMatch(group::has));
        for (String key : CONFIGS) {
            if (!(request.get(key) instanceof ObjectNode config)) continue;
            if (!functionsLeft) config.remove(CALLING);
            CALLING.forEach(calling -> unforce(config.path(calling), denied));
            if (config.isEmpty()) request.remove(key);
        }
        return true;
    }

    /** Each key of a tool object is a built-in tool, or a list of named ones. */
    private static boolean prune(ObjectNode group, Predicate<Tool> denied) {
        boolean changed = false;
        for (String key : group.propertyStream().map(Map.Entry::getKey).toList()) {
            String kind = ToolNames.plain(key);
            Function<String, Tool> named = kind.equals("function_declarations")
                    ? Tool::function
                    : kind.equals("mcp_servers") ? ToolNames::hostedMcp : null;
            ArrayNode entries = Json.array().addAll(Json.objects(group.get(key)));
            if (!Json.removeIf(
                    entries,
                    entry -> denied.test(
                            named == null ? ToolNames.builtIn(key) : named.apply(Json.text(entry, "name"))))) continue;
            changed = true;
            if (entries.isEmpty()) group.remove(key);
            else group.set(key, entries);
        }
        return changed;
    }

    /** An emptied list of allowed names would mean any function, so it becomes no function. */
    private static void unforce(JsonNode calling, Predicate<Tool> denied) {
        for (String key : KeySpellings.both("allowedFunctionNames")) {
            JsonNode names = calling.path(key);
            boolean emptied = names.isTextual()
                    ? denied.test(Tool.function(names.asText()))
                    : Json.removeIf(names, name -> denied.test(Tool.function(name.asText()))) && names.isEmpty();
            if (emptied) ((ObjectNode) calling).put("mode", "NONE").remove(key);
        }
    }

    @Override
    public ReplyReader reader() {
        return new GeminiReply();
    }

    @Override
    public ObjectNode error(Failure failure) {
        return errorBody(failure);
    }

    static ObjectNode errorBody(Failure failure) {
        int code = failure.reason().status();
        String status =
                switch (code) {
                    case 401 -> "UNAUTHENTICATED";
                    case 403 -> "PERMISSION_DENIED";
                    case 404 -> "NOT_FOUND";
                    case 500 -> "INTERNAL";
                    case 504 -> "DEADLINE_EXCEEDED";
                    default -> code < 500 ? "INVALID_ARGUMENT" : "UNAVAILABLE";
                };
        ObjectNode body = Json.object();
        body.putObject("error")
                .put("code", code)
                .put("message", failure.getMessage())
                .put("status", status);
        return body;
    }
}
