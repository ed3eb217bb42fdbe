package dev.toolgate.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;

/** Sets up a running Toolgate through its admin API, and keeps scripted agents working through its proxy. */
public final class Demo implements AutoCloseable {
    static final String DRAFT_RULE =
            "Also steer where the agent deletes, skips or bends a test, or repeats a step that has failed.";

    private static final long PAUSE_MILLIS = 900;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ScriptedServers servers = new ScriptedServers();
    private final ExecutorService agents = Executors.newFixedThreadPool(4);
    private final String adminUrl;
    private final String adminKey;

    public Demo(String adminUrl, String adminKey) throws IOException {
        this.adminUrl = adminUrl;
        this.adminKey = adminKey;
    }

    public void play(String proxyUrl) throws IOException, InterruptedException {
        try (InputStream setup = requireNonNull(Demo.class.getResourceAsStream("setup.yaml"))) {
            admin(
                    "/api/import",
                    "application/yaml",
                    new String(setup.readAllBytes(), UTF_8).replace("{url}", servers.url()));
        }
        admin("/api/protection", "application/json", "");
        scoreADraft();
        for (String name : Scene.AGENTS) {
            ObjectNode agent =
                    JsonNodeFactory.instance.objectNode().put("name", name).put("observe", name.equals(Scene.NEWCOMER));
            String key = admin("/api/agents", "application/json", agent.toString())
                    .path("key")
                    .asText();
            agents.execute(() -> work(new ScriptedAgent(name, key, proxyUrl)));
        }
    }

    private void scoreADraft() throws IOException, InterruptedException {
        String published = admin("GET", "/api/verifier/prompts/verifier", "text/plain", "")
                .path("text")
                .asText();
        ObjectNode draft = JsonNodeFactory.instance
                .objectNode()
                .put("prompt", published.stripTrailing() + "\n\n" + DRAFT_RULE + "\n");
        admin("/api/verifier/cases/starter", "application/json", "");
        admin(
                "/api/verifier/trials",
                "application/json",
                draft.deepCopy().put("cases", true).toString());
        admin(
                "PUT",
                "/api/verifier/candidate",
                "application/json",
                draft.put("percent", 50).toString());
    }

    private void work(ScriptedAgent agent) {
        try {
            while (!agents.isShutdown()) {
                http.send(agent.nextRequest(), HttpResponse.BodyHandlers.discarding());
                Thread.sleep(ThreadLocalRandom.current().nextLong(PAUSE_MILLIS / 3, PAUSE_MILLIS * 2));
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        } catch (IOException e) {
            if (!agents.isShutdown()) System.err.println("toolgate: a demo agent stopped: " + e);
        }
    }

    private JsonNode admin(String path, String type, String body) throws IOException, InterruptedException {
        return admin("POST", path, type, body);
    }

    private JsonNode admin(String method, String path, String type, String body)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(adminUrl + path))
                .headers("Authorization", "Bearer " + adminKey, "Content-Type", type)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        HttpResponse<String> reply = http.send(request, HttpResponse.BodyHandlers.ofString());
        if (reply.statusCode() >= 300) throw new IOException(path + " answered " + reply.body());
        return new ObjectMapper().readTree(reply.body());
    }

    @Override
    public void close() {
        agents.shutdownNow();
        servers.close();
    }
}
