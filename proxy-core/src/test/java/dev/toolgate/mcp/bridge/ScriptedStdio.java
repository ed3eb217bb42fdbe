package dev.toolgate.mcp.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A stdio server for what the Java SDK cannot do: the stateless revision, cancellation, and misbehaviour. */
public final class ScriptedStdio {
    private static final String SUBSCRIPTION = "io.modelcontextprotocol/subscriptionId";
    private static final List<String> heard = new ArrayList<>();
    private static final Map<JsonNode, JsonNode> held = new LinkedHashMap<>();

    private ScriptedStdio() {}

    public static void main(String[] arguments) throws IOException {
        System.out.println("Listening on stdio\n{\"level\":\"info\"}\n");
        System.err.println("chatter ".repeat(50_000));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) hear(Json.tryRead(line));
    }

    private static void hear(JsonNode message) throws IOException {
        JsonNode id = message.path("id");
        JsonNode params = message.path("params");
        String method = Json.text(message, "method");
        heard.add(method);
        switch (method) {
            case "initialize", "state" ->
                answer(
                        id,
                        Json.object()
                                .put("pid", ProcessHandle.current().pid())
                                .put("heard", String.join(" ", heard))
                                .put("held", held.size()));
            case "hold" -> {
                held.put(id, params);
                tell("notifications/progress", Json.object().set("progressToken", params.at("/_meta/progressToken")));
            }
            case "release" -> {
                held.forEach(ScriptedStdio::answer);
                held.clear();
                answer(id, Json.object());
            }
            case "notifications/cancelled" -> held.remove(params.path("requestId"));
            case "subscriptions/listen" ->
                tell(
                        "notifications/subscriptions/acknowledged",
                        Json.object().set("_meta", Json.object().set(SUBSCRIPTION, id)));
            case "change" -> {
                tell("notifications/tools/list_changed", Json.object());
                answer(id, Json.object());
            }
            case "flood" -> {
                for (int i = 0; i < 500; i++)
                    tell("notifications/message", Json.object().put("data", i));
                answer(id, Json.object());
            }
            case "spawn" ->
                answer(
                        id,
                        Json.object()
                                .put(
                                        "pid",
                                        new ProcessBuilder("/bin/sleep", "300")
                                                .start()
                                                .pid()));
            case "ramble" -> System.out.println("x".repeat(2 << 20));
            case "crash" -> System.exit(3);
            default -> {
                if (message.has("id")) System.out.println(BridgeReply.error(id, -32601, "Method not found"));
            }
        }
    }

    private static void answer(JsonNode id, JsonNode result) {
        System.out.println(
                Json.object().put("jsonrpc", "2.0").<ObjectNode>set("id", id).<ObjectNode>set("result", result));
    }

    private static void tell(String method, JsonNode params) {
        System.out.println(
                Json.object().put("jsonrpc", "2.0").put("method", method).<ObjectNode>set("params", params));
    }
}
