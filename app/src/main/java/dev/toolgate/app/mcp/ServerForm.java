package dev.toolgate.app.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.HeaderLines;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** A server as it is edited. Headers are only ever posted, and a command is never read from a form. */
record ServerForm(
        String name,
        String url,
        String headers,
        boolean removeHeaders,
        boolean anonymous,
        boolean hideDeniedTools,
        McpServer.Scan scan,
        String calls,
        String per,
        String timeout) {
    private static final Map<String, String> FIELD_BY_PATH = Map.of(
            "name",
            "name",
            "url",
            "url",
            "rate_limit.calls",
            "calls",
            "rate_limit.per",
            "per",
            "timeout_seconds",
            "timeout");

    static ServerForm of(McpServerSettings server) {
        JsonNode json = McpServerFormat.write(server);
        return new ServerForm(
                server.name(),
                Json.text(json, "url"),
                "",
                false,
                server.anonymous(),
                server.hideDeniedTools(),
                server.scan(),
                json.at("/rate_limit/calls").asText(),
                json.at("/rate_limit/per").asText(),
                json.path("timeout_seconds").asText());
    }

    static ServerForm read(Submitted form) {
        if (form.checked("command") || form.checked("env"))
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "A command and its env can be set by --config alone.");
        return new ServerForm(
                form.text("name").strip(),
                form.text("url").strip(),
                form.text("headers").strip(),
                form.checked("removeHeaders"),
                form.checked("anonymous"),
                form.checked("hideDeniedTools"),
                form.choice("scan", McpServer.Scan.OBSERVE),
                form.text("calls").strip(),
                form.text("per").strip(),
                form.text("timeout").strip());
    }

    static @Nullable String fieldAt(String path) {
        return path.startsWith("headers") ? "headers" : FIELD_BY_PATH.get(path);
    }

    /** Throws {@link InvalidDocumentException}. A stored server keeps its name and its command. */
    McpServerSettings toSettings(@Nullable McpServerSettings stored) {
        ObjectNode json = Json.object()
                .put("name", stored == null ? name : stored.name())
                .put("anonymous", anonymous)
                .put("hide_denied_tools", hideDeniedTools)
                .put("scan", scan.name());
        if (stored != null && stored.stdio()) stored.command().forEach(json.putArray("command")::add);
        else json.put("url", url);
        Map<String, String> typed = HeaderLines.read(headers, removeHeaders);
        if (typed != null) typed.forEach(json.putObject("headers")::put);
        if (!calls.isEmpty()) json.putObject("rate_limit").put("calls", calls).put("per", per.isEmpty() ? "1m" : per);
        if (!timeout.isEmpty()) json.put("timeout_seconds", timeout);
        return McpServerFormat.parse(json);
    }

    public List<Choice> scans() {
        return Choice.of(List.of(McpServer.Scan.values()), option -> switch (option) {
            case OBSERVE -> "Observe: only flag a tool";
            case ENFORCE -> "Enforce: hide and refuse a flagged tool";
            case OFF -> "Off";
        });
    }

    @Override
    public String toString() {
        return "MCP server " + name;
    }
}
