package dev.toolgate.app.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.json.Json;
import dev.toolgate.testing.McpTestClient;
import dev.toolgate.testing.McpTestServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs the commands of docs/mcp.md as they are written, with the official SDK as both the agent and the server. */
class WalkThroughTest {
    private final RunningToolgate toolgate = RunningToolgate.get();

    @Test
    void theWalkThroughDoesWhatItSays() throws Exception {
        try (McpTestServer server = McpTestServer.overHttp()) {
            String doc = Files.readString(Path.of("../docs/mcp.md"))
                    .replace("http://127.0.0.1:3001/mcp", server.url())
                    .replace("http://127.0.0.1:8080", toolgate.adminUrl())
                    .replace("http://127.0.0.1:4000", toolgate.proxyUrl());
            List<String> steps = found("(?s)```sh\n(.*?)```", doc);
            assertThat(steps).hasSize(3);
            toolgate.configure("{}");
            run(steps.get(0));
            JsonNode agent = run(steps.get(1));
            try (var client = new McpTestClient(
                    found("Point the agent at `(.*?)`", doc).get(0),
                    agent.get("key").asText())) {
                assertThat(client.tools()).contains("echo", "delete_file");
                assertThat(McpTestClient.text(client.call("echo", Map.of("text", "hello"))))
                        .isEqualTo("hello");
                assertThat(client.call("delete_file", Map.of()).isError()).isTrue();
                await().until(() -> toolgate.apiGet("/api/events?outcome=blocked&agent=builder&tool=delete_file")
                                .json()
                                .get("data")
                                .size()
                        == 1);

                run(steps.get(2));
                assertThat(client.call("delete_file")).isEqualTo("delete_file ran");
                assertThat(server.calls).containsExactly("echo", "delete_file");
            } finally {
                RunningToolgate.send(
                        toolgate.api("/api/agents/" + agent.get("id").asText()).DELETE());
                RunningToolgate.send(toolgate.api("/api/mcp-servers/files").DELETE());
            }
        }
    }

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static JsonNode run(String command) throws Exception {
        var shell = new ProcessBuilder("sh", "-c", command).redirectErrorStream(true);
        shell.environment().keySet().retainAll(Set.of("PATH"));
        shell.environment().put("TOOLGATE_ADMIN_KEY", RunningToolgate.ADMIN_KEY);
        String output = new String(shell.start().getInputStream().readAllBytes(), UTF_8);
        assertThat(output).startsWith("{").doesNotContain("\"detail\"");
        return Json.tryRead(output);
    }
}
