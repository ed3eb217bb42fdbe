package dev.toolgate.mcp.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.testing.McpTestServer;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.ReplyListener;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class BridgeTest {
    private static final Duration LONG = Duration.ofMinutes(1);
    private static final Duration SHORT = Duration.ofMillis(200);
    private static final List<String> COMMAND = McpTestServer.javaCommand(ScriptedStdio.class);

    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private Bridge servers = servers(LONG, LONG);
    private McpServer server = server(COMMAND, Map.of(), null);

    @AfterEach
    void stop() {
        servers.close();
        thread.shutdown();
    }

    @Test
    void twoClientsOfOneAgentMayUseTheSameIdAndToken() throws Exception {
        Heard first = stateless("ann", "hold", "first");
        Heard second = stateless("ann", "hold", "second");
        assertThat(first.next().at("/params/progressToken").asText()).isEqualTo("token");
        assertThat(second.next().at("/params/progressToken").asText()).isEqualTo("token");

        stateless("ann", "release", "").result();

        assertThat(first.result().path("text").asText()).isEqualTo("first");
        assertThat(second.result().path("text").asText()).isEqualTo("second");
    }

    @Test
    void agentsShareNeitherAProcessNorASession() throws Exception {
        assertThat(pid(stateless("ann", "state", ""))).isNotEqualTo(pid(stateless("bob", "state", "")));
        assertThat(send("bob", Methods.POST, session(), request("state")).status())
                .isEqualTo(404);
    }

    @Test
    void closingAStatelessRequestCancelsItAlone() throws Exception {
        Heard leaving = stateless("ann", "hold", "leaving");
        Heard staying = stateless("ann", "hold", "staying");
        staying.next();

        leaving.flow.cancel();

        assertThat(stateless("ann", "state", "").result().path("held").asInt()).isEqualTo(1);
        stateless("ann", "release", "").result();
        assertThat(staying.result().path("text").asText()).isEqualTo("staying");
    }

    @Test
    void aSubscriptionIsKnownByTheClientsId() throws Exception {
        JsonNode acknowledged = stateless("ann", "subscriptions/listen", "").next();
        assertThat(acknowledged
                        .at("/params/_meta")
                        .path("io.modelcontextprotocol/subscriptionId")
                        .asText())
                .isEqualTo("mine");
    }

    @Test
    void statusesTellAClientWhichEraToSpeak() throws Exception {
        assertThat(stateless("ann", "server/discover", "").status()).isEqualTo(404);
        assertThat(send("ann", Methods.GET, null, null).status()).isEqualTo(405);
        assertThat(send("ann", Methods.POST, null, request("state")).status()).isEqualTo(400);
    }

    @Test
    void aSessionsCancellationReachesTheServer() throws Exception {
        String session = session();
        Heard held = send("ann", Methods.POST, session, request("hold"));
        held.next();
        ObjectNode cancel = Json.object().put("jsonrpc", "2.0").put("method", "notifications/cancelled");
        cancel.putObject("params").put("requestId", "mine");

        assertThat(send("ann", Methods.POST, session, cancel).status()).isEqualTo(202);

        assertThat(held.ending.get()).isEqualTo("end");
        assertThat(held.messages).isEmpty();
        assertThat(ask(session, "state").result().path("held").asInt()).isZero();
    }

    @Test
    void changesComeOnTheSessionsStreamUntilItIsDeleted() throws Exception {
        String session = session();
        long pid = pid(ask(session, "state"));
        Heard stream = send("ann", Methods.GET, session, null);
        ask(session, "change").result();
        assertThat(stream.next().path("method").asText()).isEqualTo("notifications/tools/list_changed");

        assertThat(send("ann", Methods.DELETE, session, null).status()).isEqualTo(200);

        assertThat(stream.ending.get()).isEqualTo("end");
        assertThat(ask(session, "state").status()).isEqualTo(404);
        awaitExit(pid);
    }

    @Test
    void aSessionSurvivesCrashes() throws Exception {
        String session = session();
        for (int i = 0; i < 2; i++)
            assertThat(ask(session, "crash").ending.get()).isEqualTo("MCP server 'local' exited with code 3");
        assertThat(ask(session, "state").result().path("heard").asText())
                .isEqualTo("initialize notifications/initialized state");
    }

    @Test
    void anIdleProcessStopsAndItsSessionGoesOn() throws Exception {
        servers.close();
        servers = servers(SHORT, LONG);
        String session = session();
        long pid = pid(ask(session, "state"));

        awaitExit(pid);

        assertThat(pid(ask(session, "state"))).isNotEqualTo(pid);
    }

    @Test
    void aChangeOfConfigurationStopsTheProcess() throws Exception {
        long pid = pid(stateless("ann", "state", ""));
        server = server(COMMAND, Map.of("MODE", "new"), null);
        assertThat(pid(stateless("ann", "state", ""))).isNotEqualTo(pid);
        awaitExit(pid);
    }

    @Test
    void closingStopsDescendantsToo() throws Exception {
        long child = pid(stateless("ann", "state", ""));
        long grandchild = pid(stateless("ann", "spawn", ""));

        servers.close();

        assertThat(ProcessHandle.of(child)).isEmpty();
        awaitExit(grandchild);
        assertThat(stateless("ann", "state", "").ending.get()).contains("Toolgate is stopping");
    }

    @Test
    void anIdleProcessGivesWayButABusyOneDoesNot() throws Exception {
        long idle = pid(stateless("ann", "state", ""));
        stateless("bob", "hold", "").next();
        stateless("cy", "hold", "").next();
        awaitExit(idle);
        assertThat(stateless("ann", "state", "").ending.get())
                .isEqualTo("MCP server 'local' cannot start: all 2 places for stdio and HTTP+SSE servers are busy");
    }

    @Test
    void aMissingProgramIsNamed() throws Exception {
        server = server(List.of("no-such-mcp-server"), Map.of(), null);
        assertThat(ask(null, "initialize").ending.get())
                .startsWith("MCP server 'local' could not start 'no-such-mcp-server'")
                .contains("No such file");
    }

    @Test
    void aSilentProgramFoundOnToolgatesPathTimesOut() throws Exception {
        server = server(List.of("sleep", "300"), Map.of(), SHORT);
        assertThat(ask(null, "initialize").ending.get()).isEqualTo("MCP server 'local' was silent for 200 ms");
    }

    @Test
    void anEndlessLineEndsTheProcess() throws Exception {
        assertThat(stateless("ann", "ramble", "").ending.get()).contains("wrote a line of more than");
    }

    @Test
    void aClientThatDoesNotReadHoldsTheServerBackAndThenLosesItsRequest() throws Exception {
        servers.close();
        servers = servers(LONG, SHORT);
        Heard slow = stateless("ann", "flood", "");
        slow.flow.pause(true);

        assertThat(slow.ending.get()).contains("more than the client would read");
        assertThat(slow.messages).hasSize(1);
        assertThat(stateless("ann", "state", "").result().path("heard").asText())
                .contains("notifications/cancelled");
    }

    @Test
    void theLogGetsTheEndOfErrorOutputWithoutSecrets() {
        ErrorOutput words = new ErrorOutput(
                new McpServer.Stdio(List.of("server", "--key=opensesame"), Map.of("TOKEN", "swordfish")));
        words.drain(
                new ByteArrayInputStream(("x".repeat(100_000) + "\nbad swordfish\nor opensesame\n").getBytes(UTF_8)));
        assertThat(words.forLog()).endsWith("x bad *** or ***").hasSize(400);
    }

    private static Bridge servers(Duration idle, Duration stall) {
        return new Bridge(new BridgeLimits(2, 8, idle, LONG, stall, 1 << 20), () -> null, thread -> null);
    }

    private static McpServer server(List<String> command, Map<String, String> environment, Duration timeout) {
        return new McpServer(
                "local", new McpServer.Stdio(command, environment), false, false, McpServer.Scan.OFF, null, timeout);
    }

    /** An orphan that nothing has reaped still has a handle, but no command. */
    private static void awaitExit(long pid) {
        await().atMost(LONG)
                .until(() -> ProcessHandle.of(pid)
                        .flatMap(process -> process.info().command())
                        .isEmpty());
    }

    private static long pid(Heard reply) throws Exception {
        return reply.result().get("pid").asLong();
    }

    private String session() throws Exception {
        Heard reply = ask(null, "initialize");
        reply.result();
        return reply.session;
    }

    private static ObjectNode request(String method) {
        ObjectNode request =
                Json.object().put("jsonrpc", "2.0").put("id", "mine").put("method", method);
        request.withObject("/params/_meta").put("progressToken", "token");
        return request;
    }

    private Heard ask(String session, String method) throws Exception {
        return send("ann", Methods.POST, session, request(method));
    }

    private Heard stateless(String agent, String method, String text) throws Exception {
        ObjectNode request = request(method);
        request.withObject("/params")
                .put("text", text)
                .withObject("/_meta")
                .put("io.modelcontextprotocol/protocolVersion", "2026-07-28");
        return send(agent, Methods.POST, null, request);
    }

    private Heard send(String agent, HttpString method, String session, JsonNode message) throws Exception {
        HeaderMap headers = new HeaderMap().put(SessionLink.HEADER, session);
        byte[] body = message == null ? new byte[0] : message.toPrettyString().getBytes(UTF_8);
        Outbound request = new Outbound(server.label(), URI.create("stdio:/"), method, "/", headers, body, false);
        Heard heard = new Heard();
        heard.flow = thread.submit(() -> servers.sender(server, agent, thread).send(request, heard))
                .get();
        return heard;
    }

    private static final class Heard implements ReplyListener {
        final BlockingQueue<JsonNode> messages = new LinkedBlockingQueue<>();
        final CompletableFuture<Integer> head = new CompletableFuture<>();
        final CompletableFuture<String> ending = new CompletableFuture<>();
        Flow flow;
        String session;

        int status() throws Exception {
            return head.get();
        }

        JsonNode next() throws InterruptedException {
            return messages.take();
        }

        JsonNode result() throws Exception {
            assertThat(ending.get()).isEqualTo("end");
            JsonNode answer = next();
            assertThat(answer.path("id").asText()).isEqualTo("mine");
            return answer.get("result");
        }

        @Override
        public void head(int status, HeaderMap headers) {
            session = headers.getFirst(SessionLink.HEADER);
            head.complete(status);
        }

        @Override
        public void data(byte[] bytes) {
            messages.add(Json.tryRead(new String(bytes, UTF_8).replace("event: message\ndata: ", "")));
        }

        @Override
        public void end() {
            ending.complete("end");
        }

        @Override
        public void fail(Failure failure) {
            head.completeExceptionally(failure);
            ending.complete(failure.getMessage());
        }
    }
}
