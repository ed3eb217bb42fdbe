package dev.toolgate.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.database.Relay;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

class StandbyTest {
    @TempDir
    Path folder;

    @Test
    void aNodeStartsWithoutItsDatabaseCatchesUpAndSaysWhenThatOnlyReads() throws Exception {
        RunningToolgate shared = RunningToolgate.get();
        String direct = shared.newDatabase("standby");
        int port = URI.create(direct).getPort();
        try (var relay = new Relay(port);
                var provider = new ScriptedProvider()) {
            var variables = Map.of(
                    "TOOLGATE_DATABASE_URL",
                    direct.replace(":" + port + "/", ":" + relay.port() + "/"),
                    "TOOLGATE_DATA_DIR",
                    folder.toString());
            RunningToolgate first = RunningToolgate.with(variables);
            first.configure("""
        upstreams: [{name: openai, base_url: '%s/v1', api_key: stored-secret}]
        policies: [{name: careful, message: Not here., rules: [{when: [{fact: commands, starts_with: git push}], action: deny}]}]
        """.formatted(provider.url()));
            String key = first.apiPost("/api/agents", "{\"name\": \"builder\"}")
                    .json()
                    .path("key")
                    .asText();
            first.stop();
            assertThat(Files.getPosixFilePermissions(folder.resolve("last-configuration")))
                    .hasSize(2);
            assertThat(new String(
                            Base64.getDecoder()
                                    .decode(Files.readString(folder.resolve("last-configuration"))
                                            .strip()),
                            java.nio.charset.StandardCharsets.ISO_8859_1))
                    .doesNotContain("stored-secret", "careful");
            relay.set(Relay.State.CUT);

            RunningToolgate node = RunningToolgate.with(variables);
            try {
                provider.answers(Dialects.CHAT.reply(false, "", Call.bash("git push"), Call.bash("ls")));
                var turn = HttpRequest.newBuilder(URI.create(node.proxyUrl() + "/v1/chat/completions"))
                        .header("Authorization", "Bearer " + key)
                        .POST(HttpRequest.BodyPublishers.ofString(
                                Dialects.CHAT.request(false).toString()));
                assertThat(RunningToolgate.send(turn).body())
                        .contains("Not here.", "ls")
                        .doesNotContain("git push");
                assertThat(provider.last().header("Authorization")).isEqualTo("Bearer stored-secret");
                assertThat(RunningToolgate.send(HttpRequest.newBuilder(URI.create(node.proxyUrl() + "/readyz")))
                                .body())
                        .contains("\"database\":\"down\"");

                var greeted = new AtomicBoolean();
                node.node.whenWhole(() -> greeted.set(true));
                assertThat(greeted).isFalse();

                relay.set(Relay.State.OPEN);
                await().atMost(Duration.ofMinutes(2))
                        .until(() -> RunningToolgate.send(
                                        HttpRequest.newBuilder(URI.create(node.proxyUrl() + "/readyz")))
                                .body()
                                .contains("\"up\""));
                await().untilTrue(greeted);
                node.configure("policies: []");
                assertThat(RunningToolgate.send(turn).body()).contains("git push");
                await().until(() ->
                        node.apiGet("/api/events").json().path("data").size() == 4);

                shared.bean(JdbcClient.class)
                        .sql("alter database standby set default_transaction_read_only = on")
                        .update();
                node.bean(DatabasePool.class).getHikariPoolMXBean().softEvictConnections();
                var change = node.apiPost("/api/import", "policies: [{name: later}]");
                var login = RunningToolgate.send(HttpRequest.newBuilder(URI.create(node.adminUrl() + "/ui/login"))
                        .header("Accept", "text/html"));
                assertThat(List.of(change, login)).allSatisfy(reply -> {
                    assertThat(reply.status()).isEqualTo(503);
                    assertThat(reply.body()).contains("The database only reads");
                });
            } finally {
                node.stop();
            }
        }
    }
}
