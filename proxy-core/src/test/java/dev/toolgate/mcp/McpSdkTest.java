package dev.toolgate.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.json.Json;
import dev.toolgate.mcp.bridge.ScriptedStdio;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.server.TestProxy;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.testing.McpTestClient;
import dev.toolgate.testing.McpTestServer;
import dev.toolgate.testing.Rules;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway between the official SDK's client and its server, over each transport. */
@Timeout(120)
class McpSdkTest {
    private static final String ANN = "tg_ann";
    private static final String BOB = "tg_bob";
    private static final String SESSION = "Mcp-Session-Id";
    private static final String INITIALIZE = """
            {"jsonrpc":"2.0","id":0,"method":"initialize","params":{"protocolVersion":"2025-11-25",
            "capabilities":{},"clientInfo":{"name":"test","version":"1"}}}""";

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private final McpTestServer remote = McpTestServer.overHttp();
    private final McpTestServer older = McpTestServer.overOlderHttp();

    @BeforeEach
    void configure() {
        for (String key : List.of(ANN, BOB))
            proxy.agents.add(new Agent(key.substring(3), Tenant.DEFAULT, false, false, Set.of(Agents.hash(key))));
        serve("http", new McpServer.Http(URI.create(remote.url()), Map.of()));
        serve("sse", new McpServer.Http(URI.create(older.url()), Map.of()));
        serve("stdio", new McpServer.Stdio(McpTestServer.command(), Map.of("GREETING", "hello")));
        proxy.enforce(Rules.house(Rules.deny("delete_file"), Rules.rule(Action.ALLOW, "*")));
    }

    @AfterEach
    void stop() {
        remote.close();
        older.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "stdio", "sse"})
    void aDeniedToolIsHiddenAndRefusedWhileAnAllowedOneRuns(String server) {
        try (McpTestClient client = client(server, ANN)) {
            assertThat(client.tools()).contains("echo").doesNotContain("delete_file");
            assertThat(McpTestClient.text(client.call("echo", Map.of("text", "naïve\n☃"))))
                    .isEqualTo("naïve\n☃");

            var refused = client.call("delete_file", Map.of("path", "notes.txt"));

            assertThat(refused.isError()).isTrue();
            assertThat(McpTestClient.text(refused)).contains(Rules.NOTICE);
            assertThat(remote.calls).isEqualTo(server.equals("http") ? List.of("echo") : List.of());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "stdio", "sse"})
    void progressAndTheServersQuestionsArriveWhileACallRuns(String server) throws Exception {
        try (McpTestClient client = client(server, ANN)) {
            CompletableFuture<String> slow = CompletableFuture.supplyAsync(() -> client.call("slow"));
            assertThat(client.progress.take()).isEqualTo("slow");
            assertThat(McpTestClient.text(client.call("ask", Map.of("text", "why?"))))
                    .isEqualTo("You asked: why?");
            assertThat(slow).isNotDone();

            client.call("release");

            assertThat(slow.get()).isEqualTo("finished");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "stdio"})
    void oneAgentCannotUseAnothersSession(String server) {
        String path = "/mcp/" + server;
        String session = proxy.post(path, INITIALIZE, headers(ANN))
                .headers()
                .firstValue(SESSION)
                .orElseThrow();
        String initialized = "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/initialized\"}";

        assertThat(proxy.post(path, initialized, headers(BOB, SESSION, session)).statusCode())
                .isEqualTo(404);
        assertThat(proxy.get(path, headers(BOB, SESSION, session)).statusCode()).isEqualTo(404);
        assertThat(proxy.post(path, initialized, headers(ANN, SESSION, session)).statusCode())
                .isEqualTo(202);
    }

    @Test
    void aStdioServerGetsOnlyItsOwnEnvironmentAndComesBackAfterACrash() {
        try (McpTestClient client = client("stdio", ANN)) {
            assertThat(client.call("environment")).isEqualTo("{GREETING=hello}");
            String pid = client.call("pid");

            assertThatThrownBy(() -> client.call("crash"))
                    .hasMessageContaining("MCP server 'stdio' exited with code 3");

            assertThat(client.call("pid")).matches("\\d+").isNotEqualTo(pid);
        }
    }

    // The Java SDK neither cancels nor replays a stream, so these two have scripted ends.

    @Test
    void aStatelessClientThatHangsUpCancelsItsRequest() {
        serve("scripted", new McpServer.Stdio(McpTestServer.javaCommand(ScriptedStdio.class), Map.of()));
        try (Stream<String> events = proxy.http
                .sendAsync(
                        proxy.request("/mcp/scripted", stateless("hold").getBytes(UTF_8), headers(ANN)),
                        HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()) {
            assertThat(events.filter(line -> line.contains("notifications/progress"))
                            .findFirst())
                    .isPresent();
        }
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(proxy.post("/mcp/scripted", stateless("state"), headers(ANN))
                                .body())
                        .contains("\"held\":0"));
    }

    @Test
    void aResumedStreamCarriesOnAndIsFilteredToo() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String events = "e1".equals(exchange.getRequestHeaders().getFirst("Last-Event-ID"))
                    ? "id: e2\ndata: {\"jsonrpc\":\"2.0\",\"id\":1,\"result\":{\"tools\":[{\"name\":\"echo\"},{\"name\":\"delete_file\"}]}}\n\n"
                    : "id: e1\nretry: 10\ndata: \n\n";
            exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(events.getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        try {
            serve(
                    "polling",
                    new McpServer.Http(
                            URI.create("http://127.0.0.1:" + server.getAddress().getPort()), Map.of()));

            String begun = proxy.post(
                            "/mcp/polling", "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/list\"}", headers(ANN))
                    .body();
            String resumed = proxy.get("/mcp/polling", headers(ANN, "Last-Event-ID", "e1"))
                    .body();

            assertThat(begun).contains("id: e1", "retry: 10").doesNotContain("error");
            assertThat(resumed).contains("id: e2", "echo").doesNotContain("delete_file");
        } finally {
            server.stop(0);
        }
    }

    private static String stateless(String method) {
        ObjectNode request = Json.object().put("jsonrpc", "2.0").put("id", 1).put("method", method);
        request.withObject("/params/_meta")
                .put("progressToken", 1)
                .put("io.modelcontextprotocol/protocolVersion", "2026-07-28");
        return request.toString();
    }

    private static String[] headers(String key, String... more) {
        return Stream.concat(
                        Stream.of("Authorization", "Bearer " + key, "Accept", "application/json, text/event-stream"),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    private static void serve(String name, McpServer.Address address) {
        proxy.mcpServers.put(name, new McpServer(name, address, false, true, McpServer.Scan.OFF, null, null));
    }

    private static McpTestClient client(String server, String key) {
        return new McpTestClient(proxy.url() + "/mcp/" + server, key);
    }

    @Test
    void aResultIsMaskedAndACallCountsForItsAgentOnEveryServer() {
        var afterEcho = new Condition.After(
                UUID.randomUUID().toString(),
                new CallFilter(TextPattern.glob("echo"), TextPattern.ANY, Set.of(), List.of()),
                null,
                false);
        proxy.enforce(
                Rules.masking(SensitiveKind.CARD_NUMBER),
                Rules.house(Rules.deny("delete_file", afterEcho), Rules.rule(Action.ALLOW, "*")));
        try (McpTestClient ann = client("http", ANN);
                McpTestClient elsewhere = client("sse", ANN);
                McpTestClient bob = client("http", BOB)) {
            assertThat(McpTestClient.text(ann.call("echo", Map.of("text", "Card 4111 1111 1111 1111."))))
                    .isEqualTo("Card [masked:card_number].");

            assertThat(elsewhere.call("delete_file")).contains("It follows a call of 'echo'");
            assertThat(bob.call("delete_file")).isEqualTo("delete_file ran");
        }
    }
}
