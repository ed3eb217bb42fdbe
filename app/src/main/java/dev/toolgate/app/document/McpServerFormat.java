package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One MCP server. No fault repeats the value of a header or a variable. */
public final class McpServerFormat {

    private McpServerFormat() {}

    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static McpServerSettings parse(byte[] bytes) {
        return Documents.parse(bytes, McpServerFormat::read);
    }

    /** Throws {@link InvalidDocumentException}, whose faults have no line. */
    public static McpServerSettings parse(ObjectNode json) {
        return Value.readAll(JsonTree.of(json), new DocumentFindings(), McpServerFormat::read);
    }

    /** Never writes the headers or the environment. */
    public static ObjectNode write(McpServerSettings server) {
        ObjectNode json = Json.object().put("name", server.name());
        if (server.stdio()) server.command().forEach(json.putArray("command")::add);
        else json.put("url", server.url());
        json.put("anonymous", server.anonymous())
                .put("hide_denied_tools", server.hideDeniedTools())
                .put("scan", Value.word(server.scan()));
        if (server.rateLimit() != null)
            json.putObject("rate_limit")
                    .put("calls", server.rateLimit().calls())
                    .put("per", ConditionFormat.writeWindow(server.rateLimit().per()));
        if (server.timeout() != null)
            json.put("timeout_seconds", server.timeout().toSeconds());
        return json;
    }

    static List<McpServerSettings> readAll(Value servers) {
        if (servers.node() instanceof DocumentNode.Mapping)
            throw new IllegalArgumentException("must be a list of servers, each with a name and a url");
        return servers.distinct("MCP server name", McpServerFormat::read, McpServerSettings::name);
    }

    private static McpServerSettings read(Value server) {
        return server.fields(fields -> {
            boolean stdio = fields.has("command");
            if (stdio && (fields.has("url") || fields.has("headers")))
                fields.fault("takes a url with headers, or a command with env, not both");
            if (!stdio && fields.has("env")) fields.fault("takes env only with a command");
            return new McpServerSettings(
                    fields.require("name", McpServerFormat::name, ""),
                    stdio
                            ? fields.optional("url", McpServerFormat::url)
                            : fields.require("url", McpServerFormat::url, ""),
                    fields.optional("headers", AddressFormat::headers),
                    stdio ? fields.require("command", McpServerFormat::command, List.of()) : List.of(),
                    fields.get("env", McpServerFormat::env, Map.of()),
                    fields.get("anonymous", Value::bool, false),
                    fields.get("hide_denied_tools", Value::bool, false),
                    fields.get("scan", value -> value.choice(McpServer.Scan.class), McpServer.Scan.OBSERVE),
                    fields.optional("rate_limit", McpServerFormat::rateLimit),
                    fields.optional("timeout_seconds", value -> Duration.ofSeconds(value.whole(1, 86_400))));
        });
    }

    private static String name(Value value) {
        String name = value.name();
        if (!name.matches("[A-Za-z0-9][\\w.-]*"))
            throw new IllegalArgumentException(
                    "is part of a URL, so it must start with a letter or digit of ASCII, and hold only those, '.', '_' and '-'");
        return name;
    }

    private static String url(Value value) {
        String text = value.text().strip();
        AddressFormat.url(value, text, ", a host and a path, such as http://127.0.0.1:3001/mcp", "headers");
        return text;
    }

    private static List<String> command(Value value) {
        List<String> command = value.node() instanceof DocumentNode.Sequence ? value.list(Value::text) : List.of();
        if (command.isEmpty() || command.get(0).isBlank())
            throw new IllegalArgumentException(
                    "must be a list of the program and its arguments, such as [node, server.js]");
        return List.copyOf(command);
    }

    private static Map<String, McpServerSettings.Variable> env(Value env) {
        Map<String, McpServerSettings.Variable> read = new HashMap<>();
        env.entries().forEach((name, value) -> {
            if (!name.matches("[A-Za-z_]\\w*")) env.fault("a variable's name holds only letters, digits and '_'");
            McpServerSettings.Variable variable = value.read(McpServerFormat::variable);
            if (variable != null) read.put(name, variable);
        });
        return Map.copyOf(read);
    }

    private static McpServerSettings.Variable variable(Value value) {
        return value.node() instanceof DocumentNode.Mapping
                ? new McpServerSettings.Variable(
                        value.fields(fields -> fields.require("from_env", UpstreamFormat::variable, "")), true)
                : new McpServerSettings.Variable(value.text(), false);
    }

    private static McpServer.RateLimit rateLimit(Value limit) {
        return limit.fields(fields -> new McpServer.RateLimit(
                fields.require("calls", value -> value.whole(1, 1_000_000_000), 1L),
                fields.require("per", value -> ConditionFormat.readWindow(value.text()), Duration.ZERO)));
    }
}
