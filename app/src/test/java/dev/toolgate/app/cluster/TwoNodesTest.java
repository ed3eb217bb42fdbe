package dev.toolgate.app.cluster;

import static dev.toolgate.app.RunningToolgate.send;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.database.Relay;
import dev.toolgate.call.Tool;
import dev.toolgate.judge.CallCounter;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedCounter.Tally;
import dev.toolgate.spi.VerifierStore;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.McpTestClient;
import dev.toolgate.testing.McpTestServer;
import dev.toolgate.testing.ScriptedProvider;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;

/** Two nodes that start together on an empty database. The second reaches it through a relay. */
class TwoNodesTest {
    private static final String SECRET = "the secret of both nodes";
    private static final ConditionFactory SOON =
            await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30));

    private static final Context FIRST =
            new Context("r", 1, "default", "first", true, "talk", Surface.LLM, "openai", "m", "m", "", "");

    private static final PrintStream CONSOLE = System.out;
    private static final ByteArrayOutputStream LOG = new ByteArrayOutputStream();

    private static McpTestServer server;
    private static Relay relay;
    private static String relayedUrl;
    private static RunningToolgate a;
    private static RunningToolgate b;
    private static String key;

    @BeforeAll
    @Timeout(300)
    static void startBoth() throws IOException {
        System.setOut(new PrintStream(LOG, true, UTF_8));
        HikariDataSource postgres = RunningToolgate.get().bean(HikariDataSource.class);
        JdbcClient.create(postgres).sql("create user nodes password 'nodes'").update();
        JdbcClient.create(postgres).sql("create database nodes owner nodes").update();
        int port = URI.create(postgres.getJdbcUrl().substring("jdbc:".length())).getPort();
        relay = new Relay(port);
        String url = "postgres://nodes:nodes@127.0.0.1:%d/nodes?sslmode=disable";
        relayedUrl = url.formatted(relay.port());
        var first = supplyAsync(() -> RunningToolgate.on(url.formatted(port), SECRET));
        b = RunningToolgate.on(relayedUrl, SECRET);
        a = first.join();
        server = McpTestServer.overHttp();
        a.configure("""
        mcp_servers:
          - {name: open, url: '%1$s', scan: enforce}
          - {name: limited, url: '%1$s', rate_limit: {calls: 3, per: 1h}}
        policies:
          - name: tools
            rules:
              - {id: often, tool: [release, later], when: [{calls_above: 2, within: 1h}], action: deny}
              - {tool: delete_file, action: ask}
              - {tool: '*', action: allow}
        """.formatted(server.url()));
        key = newAgent("first");
    }

    @AfterAll
    static void stopBoth() throws IOException {
        System.setOut(CONSOLE);
        CONSOLE.print(log());
        a.stop();
        b.stop();
        relay.close();
        server.close();
    }

    @Test
    void aChangeArrivesAlsoAfterItsConnectionIsTerminatedOrFallsSilent() throws IOException {
        changeOnAReachesB("plain");
        assertThat(jdbc().sql(
                                "select pg_terminate_backend(pid) from pg_stat_activity where datname = 'nodes' and application_name like 'toolgate %'")
                        .query(Boolean.class)
                        .list())
                .isNotEmpty();
        changeOnAReachesB("terminated");
        relay.silence();
        changeOnAReachesB("silenced");
    }

    @Test
    void anOutageIsLoggedOnceAndItsChangesAndCountsCatchUp() throws IOException {
        server.describe("later", "Runs during an outage.");
        try (var onA = client(a, "open");
                var onB = client(b, "open")) {
            int start = log().length();
            int refused = relay.refused();
            relay.set(Relay.State.CUT);
            try {
                a.apiPost(
                        "/api/import",
                        "policies: [{name: missed, priority: 1, rules: [{tool: missed, action: deny}]}]");
                assertThat(List.of(onB.call("later"), onB.call("later"))).containsOnly("later ran");
                SOON.until(() -> relay.refused() > refused + 12);
                assertThat(decision(b, "missed")).isEqualTo("allow");
            } finally {
                relay.set(Relay.State.OPEN);
            }
            SOON.until(() -> decision(b, "missed").equals("deny"));
            awaitCounts();
            assertThat(onA.call("later")).contains("often");
            SOON.untilAsserted(() -> assertThat(log().substring(start))
                    .containsOnlyOnce("cannot follow changes")
                    .containsOnlyOnce("can follow changes again"));
        }
    }

    @Test
    void aLoginAndAnMcpSessionHoldOnTheOtherNode() {
        Reply form = send(HttpRequest.newBuilder(URI.create(a.adminUrl() + "/ui/login")));
        Matcher token = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"").matcher(form.body());
        assertThat(token.find()).isTrue();
        Reply login = send(page(b, "/ui/login", form)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(
                        "username=admin&password=" + RunningToolgate.ADMIN_PASSWORD + "&_csrf=" + token.group(1))));
        assertThat(send(page(a, "/ui/policies", login)).status()).isEqualTo(200);

        String session = send(rpc(
                        a,
                        "initialize",
                        "{'protocolVersion':'2025-06-18','capabilities':{},'clientInfo':{'name':'c','version':'1'}}"))
                .header("Mcp-Session-Id");
        assertThat(send(rpc(b, "tools/call", "{'name':'echo','arguments':{'text':'across'}}")
                                .header("Mcp-Session-Id", session))
                        .body())
                .contains("across");
    }

    @Test
    void aDecisionReleasesACallOnTheOtherNodeAndALateOneIsSpentOnce() {
        try (var onA = client(a, "open");
                var onB = client(b, "open")) {
            var held = supplyAsync(() -> onA.call("delete_file"));
            approveOnB();
            assertThat(held.join()).isEqualTo("delete_file ran");

            a.apiPost("/api/import", "defaults: {ask_timeout_seconds: 0}");
            awaitConfiguration();
            assertThat(onA.call("delete_file")).contains("nobody decided");
            approveOnB();
            var raced = supplyAsync(() -> onA.call("delete_file"));
            assertThat(List.of(onB.call("delete_file"), raced.join())).containsOnlyOnce("delete_file ran");
        }
    }

    @Test
    void pinsAndSteeringNotesAreShared() {
        server.describe("shifty", "Reads a file.");
        try (var onA = client(a, "open");
                var onB = client(b, "open")) {
            onA.tools();
            String tools = "/api/mcp-servers/open/tools";
            SOON.until(() -> b.apiGet(tools).body().contains("Reads a file."));
            server.describe("shifty", "Reads another file.");
            onB.tools();
            SOON.until(() -> onA.call("shifty").contains("held until an operator accepts it"));
            JsonNode shifty = b.apiGet(tools)
                    .json()
                    .get("data")
                    .valueStream()
                    .filter(tool -> tool.path("name").asText().equals("shifty"))
                    .findFirst()
                    .orElseThrow();
            send(b.api("/api/mcp-servers/open/pins/" + shifty.get("fingerprint").asText())
                    .PUT(HttpRequest.BodyPublishers.noBody()));
            SOON.until(() -> onA.call("shifty").equals("shifty ran"));
        }
        String notes = "/api/verifier/notes";
        send(a.api(notes + "?agent=first&conversation=talk").PUT(HttpRequest.BodyPublishers.ofString("Slow down.")));
        SOON.until(() -> b.apiGet(notes).body().contains("Slow down."));
        assertThat(b.bean(VerifierStore.class).takeNote(FIRST)).isEqualTo("Slow down.");
        SOON.until(() -> !a.apiGet(notes).body().contains("Slow down."));
    }

    @Test
    void countsAddUpAcrossNodesAndOutliveARestartWhichWarnsOfAnotherSecretKey() {
        try (var onA = client(a, "limited");
                var onB = client(b, "limited")) {
            assertThat(List.of(onA.call("release"), onB.call("release"))).containsOnly("released");
            awaitCounts();
            assertThat(List.of(onA.call("release"), onB.call("release"))).allMatch(reply -> reply.contains("often"));
            assertThat(onB.call("echo")).doesNotContain("Rate limit");
            awaitCounts();
            assertThat(onA.call("echo")).contains("Rate limit");
        }
        assertThat(log()).doesNotContain("different secret key");
        b.stop();
        b = RunningToolgate.on(relayedUrl, "another secret");
        try (var onB = client(b, "limited")) {
            assertThat(onB.call("release")).contains("often");
            assertThat(onB.call("echo")).contains("Rate limit");
        }
        SOON.untilAsserted(() -> assertThat(log()).contains("different secret key", "TOOLGATE_SECRET_KEY"));
    }

    @Test
    void aBatchIsAddedOnceAndTheTableIsTrimmed() {
        JdbcClient jdbc = jdbc();
        a.bean(TransactionTemplate.class).executeWithoutResult(status -> {
            status.setRollbackOnly();
            UUID writer = UUID.randomUUID();
            // Each batch has one row of its own, and adds to that of slot 0.
            for (int number : List.of(1, 2, 2, 3))
                TallyTable.add(
                        jdbc,
                        new TallyTable.Batch(
                                writer,
                                number,
                                "test",
                                List.of(
                                        new Tally(TextNode.valueOf("odd\0\ud800"), 0, 100, 1, 2_000),
                                        new Tally(
                                                TextNode.valueOf("own"), number, 0, 7, number == 3 ? 1_000 : 2_000))));
            var amounts = jdbc.sql("select amount from tallies where counter = 'test' order by slot")
                    .query(Long.class);
            assertThat(amounts.list()).containsExactly(103L, 7L, 7L, 7L);
            TallyTable.trim(jdbc, 1_500, 3);
            assertThat(amounts.list()).containsExactly(103L, 7L);
        });
    }

    @Test
    void whatCameEarlierOnOneNodeHoldsOnTheOther() {
        a.apiPost(
                "/api/import",
                "policies: [{name: order, priority: 2, rules: [{tool: echo, agents: ordered, when: [{after: {tool: release}}], action: deny}]}]");
        String own = newAgent("ordered");
        try (var onA = new McpTestClient(a.proxyUrl() + "/mcp/open", own);
                var onB = new McpTestClient(b.proxyUrl() + "/mcp/open", own)) {
            assertThat(onB.call("echo")).doesNotContain("denied");
            onA.call("release");
            SOON.until(() -> onB.call("echo").contains("It follows a call of 'release'"));
        }
    }

    private static void changeOnAReachesB(String tool) {
        assertThat(decision(b, tool)).isEqualTo("allow");
        a.apiPost(
                "/api/import",
                "policies: [{name: %1$s, priority: 1, rules: [{tool: %1$s, action: deny}]}]".formatted(tool));
        SOON.until(() -> decision(b, tool).equals("deny"));
    }

    private static String decision(RunningToolgate node, String tool) {
        return node.apiPost("/api/evaluate", "{\"tool\": \"" + tool + "\"}")
                .json()
                .get("decision")
                .asText();
    }

    private static void awaitConfiguration() {
        SOON.until(() -> b.bean(LiveSnapshot.class).get().revision()
                == a.bean(LiveSnapshot.class).get().revision());
    }

    /** Once a node has a count that the other made just now, it has the earlier ones too. */
    private static void awaitCounts() {
        Tool marker = Tool.function("marker-" + UUID.randomUUID());
        List<CallCounter> counters = Stream.of(a, b)
                .map(node -> node.bean(SharedCounts.class).calls())
                .toList();
        for (int round = 1; round <= 2; round++) {
            // The second round ensures that the first has been written and read whole, with its rate limits.
            counters.forEach(counter -> counter.count(FIRST, marker, System.currentTimeMillis()));
            long all = 2L * round;
            SOON.until(() -> counters.stream()
                    .allMatch(counter ->
                            counter.within(FIRST, marker, Duration.ofMinutes(1), System.currentTimeMillis()) == all));
        }
    }

    private static void approveOnB() {
        JsonNode inbox = SOON.until(() -> b.apiGet("/api/approvals").json().get("data"), entries -> !entries.isEmpty());
        assertThat(b.apiPost("/api/approvals/" + inbox.at("/0/id").asText() + "/approve", "")
                        .status())
                .isEqualTo(200);
    }

    private static String newAgent(String name) {
        String issued = a.apiPost("/api/agents", "{\"name\": \"" + name + "\"}")
                .json()
                .path("key")
                .asText();
        awaitConfiguration();
        return issued;
    }

    private static McpTestClient client(RunningToolgate node, String name) {
        return new McpTestClient(node.proxyUrl() + "/mcp/" + name, key);
    }

    private static HttpRequest.Builder rpc(RunningToolgate node, String method, String params) {
        return HttpRequest.newBuilder(URI.create(node.proxyUrl() + "/mcp/open"))
                .headers(
                        "Authorization",
                        "Bearer " + key,
                        "Content-Type",
                        "application/json",
                        "Accept",
                        "application/json, text/event-stream")
                .POST(HttpRequest.BodyPublishers.ofString("{'jsonrpc':'2.0','id':1,'method':'%s','params':%s}"
                        .formatted(method, params)
                        .replace('\'', '"')));
    }

    private static HttpRequest.Builder page(RunningToolgate node, String path, Reply withCookie) {
        return HttpRequest.newBuilder(URI.create(node.adminUrl() + path))
                .header("Cookie", withCookie.header("Set-Cookie").split(";", 2)[0]);
    }

    private static String log() {
        return LOG.toString(UTF_8);
    }

    private static JdbcClient jdbc() {
        return a.bean(JdbcClient.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHeldMcpCallThatIsCancelledOnEitherNodeDoesNotRunOnceApproved(boolean onTheOther) {
        String path = "cancelled-" + onTheOther;
        a.apiPost("/api/import", "defaults: {ask_timeout_seconds: 50}");
        var held = supplyAsync(() -> post(
                a,
                "/mcp/open",
                Dialect.json(
                        "{'jsonrpc':'2.0','id':%s,'method':'tools/call','params':{'name':'delete_file','arguments':{'path':%s}}}",
                        path, path)));
        JsonNode waiting = SOON.until(
                        () -> a.apiGet("/api/approvals")
                                .json()
                                .get("data")
                                .valueStream()
                                .filter(entry -> entry.toString().contains(path))
                                .findAny(),
                        Optional::isPresent)
                .orElseThrow();

        post(
                onTheOther ? b : a,
                "/mcp/open",
                Dialect.json("{'jsonrpc':'2.0','method':'notifications/cancelled','params':{'requestId':%s}}", path));
        if (onTheOther)
            SOON.until(() -> jdbc().sql("select 1 from shared_state where name like '_mcp-call/%'")
                            .query()
                            .listOfRows()
                            .size()
                    == 1);
        a.apiPost("/api/approvals/" + waiting.get("id").asText() + "/approve", "");

        assertThat(held.join().json().at("/result/isError").asBoolean()).isTrue();
    }

    @Test
    void aStoredResponseIsKnownOnTheOtherNode() {
        try (ScriptedProvider far = new ScriptedProvider()) {
            a.apiPost("/api/upstreams", "{name: far, base_url: '" + far.url() + "/v1', models: 'far-*'}");
            a.apiPost("/api/upstreams", "{name: openai, base_url: 'http://127.0.0.1:1/v1'}");
            SOON.until(() -> b.bean(LiveSnapshot.class).get().revision()
                    == a.bean(LiveSnapshot.class).get().revision());
            far.script(request -> Dialects.RESPONSES.reply(
                    false, "Kept.", new Call("release", "{}"), new Call("release", "{}"), new Call("release", "{}")));
            String other = newAgent("chains");

            JsonNode first = post(a, other, "/v1/responses", Dialect.json("{'model':'far-1','input':'Go.'}"))
                    .json();
            List<ObjectNode> outputs = first.findValuesAsText("call_id").stream()
                    .map(id -> Dialect.json("{'type':'function_call_output','call_id':%s}", id))
                    .toList();
            var next = post(
                    b,
                    other,
                    "/v1/responses",
                    Dialect.json("{'previous_response_id':%s,'input':%s}", first.get("id"), outputs));

            assertThat(outputs).hasSize(2);
            assertThat(next.status()).as(next.body()).isEqualTo(200);
        }
    }

    @Test
    void turnsOnEitherNodeCountTowardsOneCheck() {
        try (var provider = new ScriptedProvider()) {
            provider.answers(Dialects.CHAT.reply(false, "Fine. <status>NO_STEERING_NEEDED</status>"));
            a.apiPost("/api/tenants", "{\"name\": \"counted\"}");
            a.apiPost(
                    "/api/import?tenant=counted",
                    "{upstreams: [{name: counted, api: openai, base_url: '" + provider.url()
                            + "/v1', models: none}], verifier: {model: critic, frequency: 4}}");
            String own = a.apiPost("/api/agents?tenant=counted", "{\"name\": \"counted\"}")
                    .json()
                    .path("key")
                    .asText();
            SOON.until(() ->
                    b.bean(LiveSnapshot.class).get().agents().namesIn("counted").contains("counted"));
            JsonNode turn = Dialects.CHAT.request(false).put("model", "counted:main");

            for (int i = 0; i < 3; i++) post(a, own, "/v1/chat/completions", turn);
            SOON.until(() -> a.bean(JdbcClient.class)
                    .sql("select exists (select from shared_state where value = '[3000,3]')")
                    .query(Boolean.class)
                    .single());
            assertThat(provider.requests()).hasSize(3);
            post(b, own, "/v1/chat/completions", turn);

            assertThat(provider.last().json().path("model").asText()).isEqualTo("critic");
        }
    }

    private static RunningToolgate.Reply post(RunningToolgate node, String path, JsonNode body) {
        return post(node, key, path, body);
    }

    private static RunningToolgate.Reply post(RunningToolgate node, String agentKey, String path, JsonNode body) {
        return RunningToolgate.send(HttpRequest.newBuilder(URI.create(node.proxyUrl() + path))
                .header("Authorization", "Bearer " + agentKey)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString())));
    }
}
