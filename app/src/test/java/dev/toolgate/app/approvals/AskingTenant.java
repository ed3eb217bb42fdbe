package dev.toolgate.app.approvals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.springframework.jdbc.core.simple.JdbcClient;

/** A tenant of its own on the running proxy, whose policy asks about {@code bash} and {@code echo} and denies {@code wipe}. */
final class AskingTenant implements AutoCloseable {
    final RunningToolgate toolgate = RunningToolgate.get();
    final ScriptedProvider provider = new ScriptedProvider();
    final String name = "ask-" + UUID.randomUUID().toString().substring(0, 8);
    final String key;

    AskingTenant() {
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + name + "\"}");
        configure("""
                upstreams:
                  - {name: ask-openai, api: openai, base_url: '%1$s/v1', api_key: test, models: none}
                  - {name: ask-anthropic, api: anthropic, base_url: '%1$s', api_key: test, models: none}
                policies:
                  - name: careful
                    rules: [{tool: wipe, action: deny}, {id: ask-first, tool: ['bash*', echo], action: ask}]
                """.formatted(provider.url()));
        key = newAgent(name);
    }

    String newAgent(String agent) {
        return toolgate.apiPost(path("/api/agents"), "{\"name\": \"" + agent + "\"}")
                .json()
                .path("key")
                .asText();
    }

    String path(String route) {
        return route + "?tenant=" + name;
    }

    void configure(String yaml) {
        var reply = toolgate.apiPost(path("/api/import"), yaml);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }

    void waitSeconds(int seconds) {
        configure("defaults: {ask_timeout_seconds: " + seconds + "}");
    }

    String body(Dialect dialect, boolean stream) {
        return dialect.request(stream, "bash")
                .put("model", dialect == Dialects.ANTHROPIC ? "ask-anthropic:m" : "ask-openai:m")
                .toString();
    }

    CompletableFuture<String> send(String agentKey, Dialect dialect, boolean stream, Answer answer) {
        provider.answers(answer);
        var request = HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + dialect.path(stream)))
                .header("Authorization", "Bearer " + agentKey)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body(dialect, stream)));
        return CompletableFuture.supplyAsync(
                () -> RunningToolgate.send(request).body(), task -> new Thread(task).start());
    }

    CompletableFuture<String> chat(Call... calls) {
        return send(key, Dialects.CHAT, false, Dialects.CHAT.reply(false, "", calls));
    }

    JsonNode inbox() {
        return toolgate.apiGet(path("/api/approvals")).json().get("data");
    }

    JsonNode inboxOf(int size) {
        return await().atMost(Duration.ofSeconds(30)).until(this::inbox, entries -> entries.size() == size);
    }

    int decide(JsonNode entry, String verb) {
        return toolgate.apiPost(path("/api/approvals/" + entry.get("id").asText() + "/" + verb), "")
                .status();
    }

    @Override
    public void close() {
        provider.close();
        toolgate.bean(JdbcClient.class)
                .sql("delete from approvals where tenant = ?")
                .param(name)
                .update();
    }
}
