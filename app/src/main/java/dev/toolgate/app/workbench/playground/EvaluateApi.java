package dev.toolgate.app.workbench.playground;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Surface;
import dev.toolgate.server.ProxySettings;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class EvaluateApi {
    private static final List<String> KEYS = List.of(
            "tool",
            "arguments",
            "cwd",
            "model",
            "agent",
            "surface",
            "server",
            "type",
            "namespace",
            "tenant",
            "earlier");
    private static final int MAX_BYTES = ProxySettings.MAX_CALL_BYTES;

    private final LiveSnapshot live;

    EvaluateApi(LiveSnapshot live) {
        this.live = live;
    }

    /** The body is taken before any parameter, and read as the proxy reads a call: a repeated argument is unknown. */
    @PostMapping("/api/evaluate")
    Explanation evaluate(InputStream body, @RequestParam(name = "tenant", defaultValue = Tenant.DEFAULT) String inQuery)
            throws IOException {
        JsonNode request = read(body);
        Surface surface =
                switch (text(request, "surface", "llm").toLowerCase(Locale.ROOT)) {
                    case "llm" -> Surface.LLM;
                    case "mcp" -> Surface.MCP;
                    default -> throw refusal("'surface' must be llm or mcp.");
                };
        var trial = new TriedCall(
                text(request, "tool", ""),
                text(request, "namespace", ""),
                text(request, "type", ""),
                text(request, "agent", ""),
                surface,
                text(request, "model", ""),
                text(request, "server", ""),
                text(request, "cwd", ""));
        if (trial.called().name().isEmpty()) throw refusal("'tool' is required.");
        return Explanation.of(trial.run(
                live.get(),
                text(request, "tenant", inQuery),
                Arguments.of(request.get("arguments")),
                earlier(request.path("earlier"))));
    }

    private static List<ToolCall> earlier(JsonNode calls) {
        if (calls.isMissingNode() || calls.isNull()) return List.of();
        boolean whole = calls.isArray()
                && calls.valueStream()
                        .allMatch(call ->
                                call.path("tool").isTextual() && call.size() == (call.has("arguments") ? 2 : 1));
        if (!whole) throw refusal("'earlier' must be a list of calls, each with 'tool' and perhaps 'arguments'.");
        return calls.valueStream()
                .map(call ->
                        new ToolCall(Tool.function(call.get("tool").asText()), Arguments.of(call.get("arguments"))))
                .toList();
    }

    private static JsonNode read(InputStream body) throws IOException {
        byte[] bytes = body.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES)
            throw new ResponseStatusException(
                    HttpStatus.PAYLOAD_TOO_LARGE, "The call is larger than " + (MAX_BYTES >> 20) + " MiB.");
        JsonNode request = Json.tryRead(bytes);
        if (request == null || !request.isObject())
            throw refusal("The body must be a JSON object, such as {\"tool\": \"bash\"}.");
        if (Json.repeatsKey(request, Set.of("arguments"))) throw refusal("The body repeats a key.");
        request.fieldNames().forEachRemaining(key -> {
            if (!KEYS.contains(key))
                throw refusal("Unknown key '" + key + "'. The keys are " + String.join(", ", KEYS) + ".");
        });
        return request;
    }

    private static String text(JsonNode request, String key, String fallback) {
        if (!request.hasNonNull(key)) return fallback;
        if (!request.get(key).isTextual()) throw refusal("'" + key + "' must be a string.");
        return request.get(key).textValue();
    }

    private static ResponseStatusException refusal(String detail) {
        return new ResponseStatusException(HttpStatus.BAD_REQUEST, detail);
    }
}
