package dev.toolgate.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Random;

/** Plays one agent's scenes through the proxy: each of them once, and then at random. */
final class ScriptedAgent {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int TURNS_PER_CONVERSATION = 25;

    private final String name;
    private final String key;
    private final String proxyUrl;
    private final List<Scene> scenes;
    private final List<Scene> weighted;
    private final Random random;
    private int turn;

    ScriptedAgent(String name, String key, String proxyUrl) {
        this.name = name;
        this.key = key;
        this.proxyUrl = proxyUrl;
        this.scenes =
                Scene.ALL.stream().filter(scene -> scene.agent().equals(name)).toList();
        this.weighted = Scene.weightedFor(name);
        this.random = new Random(name.hashCode());
    }

    HttpRequest nextRequest() throws IOException {
        Scene scene = turn < scenes.size() ? scenes.get(turn) : weighted.get(random.nextInt(weighted.size()));
        turn++;
        if (name.equals(Scene.TRIAGE)) return post("/mcp/tracker", mcp(scene));
        boolean anthropic = name.equals(Scene.CODER);
        ObjectNode body = JSON.createObjectNode()
                .put("model", anthropic ? "scripted-large" : "scripted-small")
                .put("max_tokens", 1024);
        body.putArray("messages").addObject().put("role", "user").put("content", scene.task());
        for (String tool :
                name.equals(Scene.RELEASER) ? List.of(scene.tool(), "drop_database") : List.of(scene.tool())) {
            ObjectNode definition = body.withArray("tools").addObject();
            (anthropic ? definition : definition.put("type", "function").putObject("function")).put("name", tool);
        }
        return post(anthropic ? "/v1/messages" : "/v1/chat/completions", body);
    }

    /** Now and then it lists the tools in place of a call. */
    private ObjectNode mcp(Scene scene) throws IOException {
        ObjectNode message = JSON.createObjectNode().put("jsonrpc", "2.0").put("id", turn);
        if (turn % 7 == 0) return message.put("method", "tools/list");
        message.put("method", "tools/call")
                .putObject("params")
                .put("name", scene.tool())
                .set("arguments", JSON.readTree(scene.arguments()));
        return message;
    }

    private HttpRequest post(String path, JsonNode body) {
        return HttpRequest.newBuilder(URI.create(proxyUrl + path))
                .headers(
                        "Authorization",
                        "Bearer " + key,
                        "Content-Type",
                        "application/json",
                        "X-Session-Id",
                        name + "-" + (1 + turn / TURNS_PER_CONVERSATION))
                .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
                .build();
    }
}
