package dev.toolgate.mcp;

import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static dev.toolgate.testing.Rules.rule;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.server.TestProxy;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.spi.Outcome;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Rules;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages and servers that no SDK would produce. */
class McpFaultsTest {
    private static final String KEY = "tg_faults";
    private static final String RESULT = "{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":{\"content\":[]}}";

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    @BeforeEach
    void aServerAndAnAgent() {
        serve(proxy.provider.url(), null, null);
        proxy.agents.add(new Agent("dev", Tenant.DEFAULT, false, false, Set.of(Agents.hash(KEY))));
        proxy.enforce(house(deny("bash"), rule(Action.ALLOW, "*")));
        proxy.provider.answers(Answer.json(RESULT));
    }

    private static void serve(String url, McpServer.RateLimit limit, Duration timeout) {
        McpServer.Address address = new McpServer.Http(URI.create(url + "/rpc"), Map.of("X-Secret", "s"));
        proxy.mcpServers.put(
                "tools", new McpServer("tools", address, false, true, McpServer.Scan.ENFORCE, limit, timeout));
    }

    private static String call(String tool) {
        return "{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'" + tool + "'}}";
    }

    private static HttpResponse<String> post(String body, String... headers) {
        return proxy.post(
                "/mcp/tools",
                body.replace('\'', '"'),
                Stream.concat(Stream.of("Authorization", "Bearer " + KEY), Stream.of(headers))
                        .toArray(String[]::new));
    }

    private static JsonNode json(HttpResponse<String> reply) {
        return Json.tryRead(reply.body().substring(reply.body().lastIndexOf("{\"jsonrpc")));
    }

    @Test
    void theKeyIsNeededAndNeverSentOn() {
        var keyless = proxy.post("/mcp/tools", call("read"));
        assertThat(keyless.statusCode()).isEqualTo(401);
        assertThat(keyless.headers().firstValue("WWW-Authenticate")).isPresent();

        assertThat(post(call("read")).body()).isEqualTo(RESULT);
        assertThat(proxy.provider.last().header("Authorization")).isNull();
        assertThat(proxy.provider.last().header("X-Secret")).isEqualTo("s");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'bash'}}]",
                "{'jsonrpc':'2.0','id':1,'method':'ping','method':'tools/call','params':{'name':'bash'}}",
                "{'jsonrpc':'2.0','id':1,'method':'ping','Method':'tools/call','params':{'name':'bash'}}",
                "{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'read','NAME':'bash'}}",
                "{'jsonrpc':'2.0','id':1,'method':['tools/call'],'params':{'name':'bash'}}",
                "{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':['bash']}}",
                "{'jsonrpc':'2.0','method':'tools/call','params':{'name':'bash'}}",
                "{'jsonrpc':'2.0','id':1,'method':'ping'}{'jsonrpc':'2.0','id':2,'method':'tools/call','params':{'name':'bash'}}"
            })
    void aMessageThatCouldHideACallReachesNoServer(String body) {
        assertThat(post(body).statusCode()).isEqualTo(400);
        assertThat(proxy.provider.requests()).isEmpty();
    }

    @Test
    void headersMustAgreeWithTheBody() {
        assertThat(Stream.of(
                                post(call("read"), "Mcp-Name", "bash"),
                                post(call("read"), "Mcp-Name", "=?base64?YmFzaA==?="),
                                post(call("read"), "Mcp-Method", "ping"))
                        .map(reply -> reply.statusCode() + " " + json(reply).at("/error/code")))
                .containsOnly("400 -32020");
        assertThat(post(call("read"), "Mcp-Name", "=?base64?cmVhZA==?=", "Mcp-Method", "tools/call")
                        .body())
                .isEqualTo(RESULT);
    }

    @Test
    void onlyWhatPolicyAndScanLetThroughCountsAgainstTheLimit() {
        serve(proxy.provider.url(), new McpServer.RateLimit(1, Duration.ofHours(1)), null);
        proxy.flags.put("changed", "its description changed");

        List<String> replies = Stream.of("bash", "changed", "read", "read")
                .map(tool -> json(post(call(tool))).at("/result/content/0/text").asText())
                .toList();

        assertThat(replies.get(0)).isEqualTo(Rules.NOTICE);
        assertThat(replies.get(1)).contains("its description changed");
        assertThat(replies.get(3)).startsWith("Rate limit of MCP server 'tools'");
        assertThat(proxy.outcomes())
                .containsExactly(Outcome.BLOCKED, Outcome.BLOCKED, Outcome.ALLOWED, Outcome.BLOCKED);
    }

    @Test
    void theStatelessEraGetsItsOwnFields() {
        proxy.flags.put("changed", "its description changed");
        proxy.provider.answers(
                Answer.events(
                        List.of(
                                Dialect.event(
                                        Dialect.json(
                                                "{'jsonrpc':'2.0','id':1,'result':{'cacheScope':'public','tools':[{'name':'bash'},{'name':'read'},{'name':'changed'}]}}")))));

        JsonNode list =
                json(post("{'jsonrpc':'2.0','id':1,'method':'tools/list'}", "MCP-Protocol-Version", "2026-07-28"));

        assertThat(list.get("result")).isEqualTo(Dialect.json("{'cacheScope':'private','tools':[{'name':'read'}]}"));
        assertThat(proxy.listed).containsExactly("bash", "read", "changed");
        assertThat(json(post(call("bash"), "MCP-Protocol-Version", "2026-07-28"))
                        .at("/result/resultType")
                        .asText())
                .isEqualTo("complete");
    }

    static Stream<Answer> nonsense() {
        String progress = "data: {\"jsonrpc\":\"2.0\",\"method\":\"notifications/progress\"}\n\n";
        return Stream.of(
                Answer.json("<html>"),
                Answer.json("{\"ok\":1}"),
                Answer.json(""),
                Answer.json("oops").withStatus(500),
                Answer.json("{}").withStatus(401),
                Answer.json("").withStatus(307),
                Answer.events(List.of("data: {oops\n\n")),
                Answer.events(List.of(progress)),
                Answer.events(List.of(progress)).cutAfter("progress"));
    }

    @ParameterizedTest
    @MethodSource("nonsense")
    void aServerThatSpeaksNonsenseIsNamedInAnError(Answer answer) {
        proxy.provider.answers(answer);

        assertNamesTheServer(post(call("read")));
    }

    @Test
    void soIsOneThatIsDownOrSlow() {
        CompletableFuture<Answer> late = new CompletableFuture<>();
        proxy.provider.script(request -> late.join());
        serve(proxy.provider.url(), null, Duration.ofSeconds(1));
        assertNamesTheServer(post(call("read")));
        late.complete(Answer.json(RESULT));

        ScriptedProvider gone = new ScriptedProvider();
        gone.close();
        serve(gone.url(), null, null);
        assertNamesTheServer(post(call("read")));
    }

    @Test
    void aClientsOwnTokenIsChallengedButNotOneThatToolgateSent() {
        proxy.provider.answers(Answer.json("{\"error\":\"invalid_token\"}")
                .withStatus(401)
                .withHeader("WWW-Authenticate", "Bearer realm=\"far\""));

        var own = proxy.post(
                "/mcp/tools", call("read").replace('\'', '"'), "X-Toolgate-Key", KEY, "Authorization", "Bearer stale");

        assertThat(own.statusCode()).isEqualTo(401);
        assertThat(own.headers().firstValue("WWW-Authenticate")).hasValue("Bearer realm=\"far\"");
        assertThat(post(call("read")).headers().firstValue("WWW-Authenticate")).isEmpty();
    }

    @Test
    void aRedirectIsFollowedWithinTheServersOriginAlone() {
        Answer moved = Answer.json("").withStatus(307);
        proxy.provider.answers(moved.withHeader("Location", "/rpc/"), Answer.json(RESULT));
        assertThat(post(call("read")).body()).isEqualTo(RESULT);
        assertThat(proxy.provider.last().target()).isEqualTo("/rpc/");

        try (ScriptedProvider other = new ScriptedProvider()) {
            for (String location : List.of(other.url() + "/rpc", "/rpc")) {
                proxy.provider.answers(moved.withHeader("Location", location));
                assertThat(post(call("read")).body()).contains("answered 307");
            }
            assertThat(other.requests()).isEmpty();
        }
    }

    @Test
    void aClientsQueryIsPassedOnUnlessItUndoesTheServersOwn() {
        McpServer.Address address =
                new McpServer.Http(URI.create(proxy.provider.url() + "/rpc?read_only=true"), Map.of());
        proxy.mcpServers.put("tools", new McpServer("tools", address, false, true, McpServer.Scan.OFF, null, null));
        String body = call("read").replace('\'', '"');

        proxy.post("/mcp/tools?key=" + KEY + "&project=a%20b", body);
        var undoing = proxy.post("/mcp/tools?key=" + KEY + "&read%5Fonly=false", body);

        assertThat(proxy.provider.requests())
                .map(ScriptedProvider.Request::target)
                .containsExactly("/rpc?read_only=true&project=a%20b");
        assertThat(undoing.statusCode()).isEqualTo(400);
        assertThat(undoing.body()).contains("sets 'read_only'");
    }

    @Test
    void aProbeFallsBackToTheStatelessEraAndReadsEveryPage() {
        proxy.provider.answers(
                Answer.json("{}").withStatus(400),
                Answer.json("{}").withStatus(405), // nor is it an HTTP+SSE server
                Answer.json(Dialect.json("{'jsonrpc':'2.0','id':2,'result':{'tools':[{'name':'a'}],'nextCursor':'n'}}")
                        .toString()),
                Answer.json(Dialect.json("{'jsonrpc':'2.0','id':3,'result':{'tools':[{'name':'b'}]}}")
                        .toString()));

        proxy.server.mcp().probe(proxy.mcpServers.get("tools")).join();

        assertThat(proxy.listed).containsExactly("a", "b");
        assertThat(proxy.provider.last().body()).contains("2026-07-28", "\"cursor\":\"n\"");
        assertThat(proxy.health).containsEntry("tools", "well");
    }

    private static void assertNamesTheServer(HttpResponse<String> reply) {
        assertThat(json(reply).get("id").asInt()).isEqualTo(1);
        assertThat(json(reply).at("/error/message").asText())
                .startsWith("MCP server 'tools'")
                .isEqualTo(proxy.health.get("tools"));
    }
}
