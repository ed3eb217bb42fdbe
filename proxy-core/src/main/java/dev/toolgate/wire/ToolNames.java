package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Tool;
import dev.toolgate.json.Json;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Names for the built-in tools that have none on the wire. */
public final class ToolNames {
    private static final Pattern CAMEL = Pattern.compile("(?<=[a-z])(?=[A-Z])");
    private static final Pattern VERSION = Pattern.compile("(_preview)?(_\\d{4}_?\\d\\d_?\\d\\d)?$");

    private ToolNames() {}

    /** Names a tool by its type or key: in snake case, without a date or _preview. */
    public static Tool builtIn(String type) {
        String name = plain(type);
        String known = name.equals("computer_use") ? "computer" : name;
        return new Tool(known, null, known);
    }

    public static String plain(String type) {
        return VERSION.matcher(CAMEL.matcher(type).replaceAll("_").toLowerCase(Locale.ROOT))
                .replaceFirst("");
    }

    /** A server that the provider itself calls. */
    public static Tool hostedMcp(String label) {
        return new Tool("mcp__" + label, null, "mcp");
    }

    /** The tools that lose their only callers with {@code gone} can be called directly, or the request would be refused. */
    public static boolean dropCallers(JsonNode definition, Predicate<String> gone) {
        JsonNode callers = definition.path("allowed_callers");
        if (!Json.removeIf(callers, caller -> gone.test(caller.asText()))) return false;
        if (callers.isEmpty()) ((ObjectNode) definition).remove("allowed_callers");
        return true;
    }
}
