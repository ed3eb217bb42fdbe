package dev.toolgate.app.document;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code mcpServers} of an {@code .mcp.json}. */
final class ClaudeServers {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(?::-([^}]*))?}");

    private ClaudeServers() {}

    static List<McpServerSettings> read(Value servers) {
        List<McpServerSettings> read = new ArrayList<>();
        servers.entries().forEach((name, server) -> {
            ObjectNode own = server.read(value -> respelled(name, value.json()));
            String lost = own == null
                    ? null
                    : obstacle(own, server.json().path("type").asText(""));
            if (lost != null) server.warnOfLoss("the server " + Value.quote(name) + " is skipped: " + lost);
            else if (own != null) {
                try {
                    read.add(McpServerFormat.parse(own));
                } catch (InvalidDocumentException e) {
                    server.warnOfLoss("the server " + Value.quote(name) + " is skipped: "
                            + e.faults().get(0));
                }
            }
        });
        return read;
    }

    private static ObjectNode respelled(String name, JsonNode server) {
        if (!server.isObject()) throw new IllegalArgumentException("must have a url or a command");
        ObjectNode own = Json.object().put("name", name);
        if (server.has("url")) own.put("url", filled(server.get("url")));
        server.path("headers")
                .forEachEntry(
                        (header, value) -> own.withObjectProperty("headers").put(header, filled(value)));
        if (!server.has("command")) return own;
        ArrayNode command = own.putArray("command").add(filled(server.get("command")));
        server.path("args").forEach(arg -> command.add(filled(arg)));
        server.path("env").forEachEntry((key, value) -> {
            Matcher variable = VARIABLE.matcher(value.asText());
            if (variable.matches() && variable.group(2) == null)
                own.withObjectProperty("env").putObject(key).put("from_env", variable.group(1));
            else own.withObjectProperty("env").put(key, filled(value));
        });
        return own;
    }

    /** A variable with a default takes it, since Toolgate's environment is not the client's. */
    private static String filled(JsonNode text) {
        return VARIABLE.matcher(text.asText())
                .replaceAll(found -> Matcher.quoteReplacement(requireNonNullElse(found.group(2), found.group())));
    }

    private static @Nullable String obstacle(ObjectNode own, String type) {
        if (!type.matches("|stdio|http|sse|streamable-http"))
            return "Toolgate does not speak its type, " + Value.quote(type);
        Matcher variable = VARIABLE.matcher(own.toString());
        return variable.find()
                ? "it uses the variable " + variable.group(1) + ", which is the client's. Write the value out"
                : null;
    }
}
