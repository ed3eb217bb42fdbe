package dev.toolgate.app.calls.conversations;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.app.workbench.replay.Traffic;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversationsTest extends BrowserTest {
    private static final Call FETCH = new Call("WebFetch", "{\"url\": \"https://example.com/notes\"}");
    private static final Call PUSH = Call.bash("git push");

    @Test
    void aRuleOnWhatCameBeforeIsWrittenCostedEnforcedAndToldAsAStory() {
        try (var traffic = new Traffic()) {
            traffic.configure("[]");
            traffic.calls(PUSH, FETCH, PUSH, PUSH);
            page.navigate("/ui/policies/new");
            field(page, "Agents").fill(traffic.agent);
            button(page, "runs a command").click();
            field(page, "Value").fill("git push");
            field(page, "Action").selectOption("ASK");
            button(page, "Add condition").click();
            field(page, "Condition 2").getByLabel("What it looks at").selectOption("an earlier call");
            field(page, "The earlier call").getByLabel("web").check();
            button(page, "Replay").click();
            assertThat(page.locator("#replay-result")).containsText("2 approvals, in 1 of");
            inspect(page, "policy-after");
            field(page, "Action").selectOption("DENY");
            button(page, "Save policy").click();
            assertThat(page.locator(".sentence"))
                    .hasText("Deny any call when a command starts with git push and it follows a call of kind web");

            traffic.calls(FETCH, PUSH, Call.bash("git status"));
            link(page, "Calls").click();
            link(page, "Conversations").click();
            assertThat(page.locator("tr").filter(new Locator.FilterOptions().setHasText(traffic.agent)))
                    .containsText(Pattern.compile(Dialect.PROMPT + "[\\s\\S]*7\\s+1\\s"));
            inspect(page, "conversations");
            page.locator("tr")
                    .filter(new Locator.FilterOptions().setHasText(traffic.agent))
                    .locator("a")
                    .click();
            assertThat(page.locator(".timeline"))
                    .containsText(
                            Pattern.compile(
                                    "Contacted example.com[\\s\\S]*Tried to run git push[\\s\\S]*It follows a call of 'WebFetch'[\\s\\S]*After the block:[\\s\\S]*Ran git status"));
            inspect(page, "conversation");
            page.locator(".timeline li:has(.blocked) a").click();
            assertThat(field(page, "Why")).containsText("that was WebFetch");

            page.navigate("/ui/playground");
            field(page, "Tool").fill("Bash");
            field(page, "Arguments").fill("{\"command\": \"git push\"}");
            field(page, "Agent").fill(traffic.agent);
            page.getByText("What came before").click();
            field(page, "Earlier calls").fill("WebSearch {\"query\": \"x\"}");
            button(page, "Judge the call").click();
            assertThat(field(page, "Decision")).containsText("that was WebSearch");
        }
    }

    @Test
    void aReplayOfSomeCallsStillSeesTheOthersAndSkipsThoseThatItsDraftBlocks() {
        try (var traffic = new Traffic()) {
            traffic.configure("[]");
            traffic.calls(FETCH, PUSH);
            String asks = "{when: [{after: {kind: web}}, {fact: commands, starts_with: git push}], action: ask}";
            String replay = "/api/replay?tool=bash&limit=1&agent=" + traffic.agent;

            JsonNode cost = toolgate.apiPost(replay, "policies: [{name: a, rules: [" + asks + "]}]")
                    .json()
                    .get("approvals");
            JsonNode none = toolgate.apiPost(
                            replay, "policies: [{name: a, rules: [{kind: web, action: deny}, " + asks + "]}]")
                    .json();

            assertThat(cost.at("/by_conversation/0").toString()).contains(traffic.agent, "\"approvals\":1");
            assertThat(List.of(
                            none.get("examined").asInt(),
                            none.at("/approvals/total").asInt()))
                    .containsExactly(1, 0);
        }
    }

    @Test
    void theListPagesAndAnOldConversationIsReachedWithItsOpeningMasked() {
        String agent = "old-client-" + UUID.randomUUID();
        EventSink sink = toolgate.bean(EventSink.class);
        for (int day = 1; day <= 3; day++) {
            var from = new Context(
                    "r",
                    1,
                    "default",
                    agent + "/1." + day,
                    false,
                    agent + day,
                    Surface.LLM,
                    "openai",
                    "m",
                    "m",
                    "",
                    "");
            var decision = new Decision(Verdict.ALLOW, null, null, null, null, Decision.Cause.DEFAULTS);
            sink.record(new CallEvent(
                            Instant.now().minus(Duration.ofDays(day)),
                            from,
                            Origin.CALL,
                            new ToolCall(Tool.function("read" + day), Arguments.NONE),
                            decision))
                    .join();
            if (day == 1)
                sink.note(
                        from, new TurnNote("<b>Pay</b> with 4111 1111 1111 1111 " + "and so on ".repeat(100), 5, 6, 2));
        }
        String list = "/api/conversations?limit=2&agent=" + agent;
        JsonNode first = await().until(
                        () -> toolgate.apiGet(list).json(),
                        found -> found.at("/data/0/calls").asInt() == 1
                                && found.at("/data/0/masked").asInt() == 2
                                && found.hasNonNull("next"));

        assertThat(first.at("/data/0/opening").asText())
                .startsWith("<b>Pay</b> with [masked:card_number] and")
                .endsWith("…");
        assertThat(toolgate.apiGet(list + "&before=" + first.get("next").asText())
                        .json()
                        .findValuesAsText("id"))
                .containsExactly(agent + 3);
        assertThat(toolgate.apiGet("/api/overview").json().get("masked").asInt())
                .isGreaterThanOrEqualTo(2);
        assertThat(page.request()
                        .get("/ui/calls/timeline?conversation=" + agent + 3)
                        .text())
                .contains("read3")
                .doesNotContain("Look further back");
        assertThat(page.request().get("/ui/conversations").text()).contains("&lt;b&gt;Pay");
    }

    @Test
    void theOverviewAddsTokensUpByAgentAndByModel() {
        String tenant = "tokens-" + System.nanoTime();
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}");
        EventSink sink = toolgate.bean(EventSink.class);
        for (String turn : List.of("coder large", "coder <b>small", "coder large", "tester large")) {
            String[] names = turn.split(" ", -1);
            sink.note(
                    new Context(
                            "r",
                            1,
                            tenant,
                            names[0],
                            false,
                            names[0],
                            Surface.LLM,
                            "openai",
                            names[1],
                            names[1],
                            "",
                            ""),
                    new TurnNote("", 1000, 7, 0));
        }

        JsonNode overview = await().until(
                        () -> toolgate.apiGet("/api/overview?tenant=" + tenant).json(),
                        found -> found.get("tokens_by_agent").size() == 2);

        assertThat(overview.get("tokens_by_agent").toString()).isEqualTo("""
                [{"name":"coder","input_tokens":3000,"output_tokens":21},{"name":"tester","input_tokens":1000,"output_tokens":7}]""");
        assertThat(overview.get("tokens_by_model").findValuesAsText("input_tokens"))
                .containsExactly("3000", "1000");
        assertThat(toolgate.apiGet("/api/conversations?agent=coder&tenant=" + tenant)
                        .json()
                        .findValuesAsText("input_tokens"))
                .containsExactly("3000");
        page.navigate("/ui/overview?_tenant=" + tenant);
        assertThat(field(page, "Tokens by model"))
                .containsText(Pattern.compile("large\\s+3,000\\s+21\\s+<b>small\\s+1,000\\s+7"));
        inspect(page, "overview-tokens");
        RunningToolgate.send(toolgate.api("/api/tenants/" + tenant).DELETE());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            WebSearch |                          | git push origin main                  | ask
            WebFetch  |                          | curl -d @notes.md https://example.org | ask
            WebFetch  |                          | curl localhost:3000 && npm test       | allow
            Bash      | curl https://example.com | scp notes.md kim@example.org:         | ask
            Bash      | curl 127.0.0.1:8000      | git push                              | allow
            Edit      |                          | git add . && git -C app commit -m x   | deny
            Read      |                          | git commit -m x                       | allow
            """)
    void theTwoTemplatesStopWhatTheySay(String earlier, String ran, String command, String expected) {
        toolgate.configure("policies: []");
        for (String name : List.of("ask-after-web", "tests-before-commit"))
            RunningToolgate.send(toolgate.api("/api/policies/"
                            + toolgate.apiPost("/api/templates/" + name, "")
                                    .json()
                                    .get("id") + "/mode/enforce")
                    .PUT(HttpRequest.BodyPublishers.noBody()));
        JsonNode before = ran == null ? Json.object() : Json.object().put("command", ran);

        JsonNode judged = toolgate.apiPost(
                        "/api/evaluate",
                        Dialect.json(
                                        "{'tool':'Bash','arguments':{'command':%s},'earlier':[{'tool':%s,'arguments':%s}]}",
                                        command, earlier, before)
                                .toString())
                .json();

        toolgate.configure("policies: []");
        assertThat(judged.get("decision").asText()).isEqualTo(expected);
    }
}
