package dev.toolgate.app.approvals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.Context;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.McpTestClient;
import dev.toolgate.testing.McpTestServer;
import dev.toolgate.testing.ScriptedProvider;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Held calls, through the running proxy. No command is run. */
class ApprovalsTest {
    private static final Call DEPLOY = Call.bash("make deploy");
    private static final String PASSED = "\"tool_calls\":[";
    private static final String UNDECIDED = "nobody decided";

    private final AskingTenant tenant = new AskingTenant();
    private final RunningToolgate toolgate = tenant.toolgate;

    @AfterEach
    void stop() {
        tenant.close();
    }

    @Test
    void theCallsOfOneReplyWaitSideBySide() {
        for (Dialect dialect : List.of(Dialects.CHAT, Dialects.ANTHROPIC, Dialects.RESPONSES)) {
            for (boolean stream : List.of(false, true)) {
                Answer answer = dialect.reply(stream, "Going.", DEPLOY, Call.bash("make clean"));
                var approved = tenant.send(tenant.key, dialect, stream, answer);
                tenant.inboxOf(2).forEach(entry -> tenant.decide(entry, "approve"));
                assertThat(approved.join()).as("%s, stream %s", dialect, stream).isEqualTo(answer.text());

                var mixed = tenant.send(tenant.key, dialect, stream, answer);
                JsonNode entries = tenant.inboxOf(2);
                tenant.decide(entries.get(0), "deny");
                tenant.decide(entries.get(1), "approve");
                assertThat(mixed.join()).contains("denied by", "bash");
            }
        }
    }

    @Test
    void theFirstDecisionStandsAndIsRecorded() {
        var reply = tenant.chat(DEPLOY);
        JsonNode entry = tenant.inboxOf(1).get(0);
        assertThat(entry.at("/arguments/command").asText()).isEqualTo("make deploy");
        assertThat(toolgate.apiPost("/api/approvals/" + entry.get("id").asText() + "/deny", "")
                        .status())
                .as("in another tenant")
                .isEqualTo(404);
        assertThat(tenant.decide(entry, "approve")).isEqualTo(200);
        assertThat(tenant.decide(entry, "deny")).isEqualTo(409);
        assertThat(toolgate.apiGet("/api/audit?limit=1").body())
                .contains("Approved the call of 'bash'", entry.get("id").asText());
        assertThat(reply.join()).contains(PASSED);
        await().untilAsserted(() -> assertThat(
                        toolgate.apiGet(tenant.path("/api/events")).body())
                .contains("\"allowed\"", "Approved by ", "ask-first"));
    }

    @Test
    void aLateApprovalIsForThatAgentAndThoseWholeArgumentsOnce() {
        tenant.waitSeconds(0);
        String token = "ghp_" + "q7Lm2Xv9T".repeat(4);
        String text = "{\"a\":\"" + token + "\",\"b\":\"" + "word ".repeat(10_000) + "end\"}";
        Call call = new Call("bash", text);
        assertThat(tenant.chat(call).join()).contains(UNDECIDED, "can be tried again");
        tenant.chat(call).join();
        JsonNode entry = tenant.inboxOf(1).get(0);
        assertThat(entry.toString())
                .doesNotContain(token)
                .contains("\"arguments_cut\":true", "\"arguments_masked\":true");
        tenant.decide(entry, "approve");

        for (Call other : List.of(
                new Call("bash2", text),
                new Call("bash", text.replace("end", "END")),
                new Call("bash", text.replace("q7", "q8"))))
            assertThat(tenant.chat(other).join()).contains(UNDECIDED);
        assertThat(tenant.send(
                                tenant.newAgent(tenant.name + "-2"),
                                Dialects.CHAT,
                                false,
                                Dialects.CHAT.reply(false, "", call))
                        .join())
                .contains(UNDECIDED);
        assertThat(tenant.chat(new Call("bash", text.replace(",", ", "))).join())
                .contains(PASSED);
        assertThat(tenant.chat(call).join()).contains(UNDECIDED);
    }

    @Test
    void anApprovalExpires() {
        tenant.waitSeconds(0);
        tenant.chat(DEPLOY).join();
        tenant.decide(tenant.inboxOf(1).get(0), "approve");
        toolgate.bean(JdbcClient.class)
                .sql("update approvals set expires = expires - interval '61 minutes' where tenant = ?")
                .param(tenant.name)
                .update();
        assertThat(tenant.chat(DEPLOY).join()).contains(UNDECIDED);
    }

    @Test
    void aClientThatLeavesDoesNotUseUpTheApproval() throws IOException {
        tenant.provider.answers(Dialects.CHAT.reply(false, "", DEPLOY));
        URI proxy = URI.create(toolgate.proxyUrl());
        String body = tenant.body(Dialects.CHAT, false);
        JsonNode entry;
        try (var socket = new java.net.Socket(proxy.getHost(), proxy.getPort())) {
            socket.getOutputStream()
                    .write(
                            "POST /v1/chat/completions HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s"
                                    .formatted(proxy.getAuthority(), tenant.key, body.length(), body)
                                    .getBytes(UTF_8));
            entry = tenant.inboxOf(1).get(0);
        }
        tenant.decide(entry, "approve");
        await().untilAsserted(() ->
                assertThat(toolgate.apiGet(tenant.path("/api/events")).body()).contains("its request ended first"));
        tenant.waitSeconds(0);
        assertThat(tenant.chat(DEPLOY).join()).contains(PASSED);
    }

    @Test
    void aScriptNeedsEachApprovalAndADenialAsksNobody() {
        tenant.waitSeconds(0);
        assertThat(script("tools.bash({command: 'ls'}); tools.wipe({})")).contains("denied by rule");
        assertThat(tenant.inbox()).isEmpty();

        String source = "const c = 'ls'; tools.bash({command: c}); tools.bash({command: 'pwd'})";
        script(source);
        JsonNode entries = tenant.inboxOf(2);
        tenant.decide(entries.get(0), "approve");
        assertThat(script(source)).contains(UNDECIDED);
        tenant.decide(entries.get(1), "approve");
        assertThat(script(source.replace("'ls'", "'id'"))).contains(UNDECIDED);
        assertThat(script(source)).contains("custom_tool_call").doesNotContain(UNDECIDED);
    }

    private String script(String source) {
        return tenant.send(
                        tenant.key,
                        Dialects.RESPONSES,
                        false,
                        Answer.json(Dialect.json(
                                        "{'id':'r','output':[{'type':'custom_tool_call','call_id':'c','name':'exec','input':%s}]}",
                                        source)
                                .toString()))
                .join();
    }

    @Test
    void anMcpCallMeetsItsRateLimitAfterTheApproval() {
        try (McpTestServer server = McpTestServer.overHttp()) {
            tenant.configure(
                    "{defaults: {ask_timeout_seconds: 0}, mcp_servers: [{name: %s, url: '%s', rate_limit: {calls: 1, per: 1h}}]}"
                            .formatted(tenant.name, server.url()));
            try (var client = new McpTestClient(toolgate.proxyUrl() + "/mcp/" + tenant.name, tenant.key)) {
                Supplier<String> echo = () -> McpTestClient.text(client.call("echo", Map.of("text", "hello")));
                assertThat(echo.get()).contains(UNDECIDED);
                tenant.decide(tenant.inboxOf(1).get(0), "approve");
                assertThat(echo.get()).isEqualTo("hello");
                assertThat(echo.get()).contains(UNDECIDED);
                tenant.decide(tenant.inboxOf(1).get(0), "approve");
                assertThat(echo.get()).containsIgnoringCase("limit");
                assertThat(server.calls).hasSize(1);
            } finally {
                RunningToolgate.send(toolgate.api(tenant.path("/api/mcp-servers/" + tenant.name))
                        .DELETE());
            }
        }
    }

    @Test
    void anotherNodeHearsOfTheDecision() throws InterruptedException {
        try (var node = new HeldCalls(toolgate.bean(ApprovalRows.class), toolgate.bean(Webhook.class))) {
            var ending = node.hold(hold(1, 30));
            tenant.decide(tenant.inboxOf(1).get(0), "approve");
            assertThat(ending.join().end()).isEqualTo(ApprovalStore.End.APPROVED);
        }
    }

    @Test
    void aFullInboxTakesNothingOfACall() {
        assertThat(toolgate.bean(HeldCalls.class)
                        .hold(hold(ApprovalRows.MAX_UNDECIDED + 1, 30))
                        .join()
                        .end())
                .isEqualTo(ApprovalStore.End.FULL);
        assertThat(tenant.inbox()).isEmpty();
    }

    @Test
    void withoutADatabaseTheCallIsBlocked() throws InterruptedException {
        var closed = new com.zaxxer.hikari.HikariDataSource();
        closed.close();
        var claims = new ApprovalRows(closed);
        try (var node = new HeldCalls(claims, toolgate.bean(Webhook.class))) {
            assertThat(node.hold(hold(1, 30)).join().end()).isEqualTo(ApprovalStore.End.UNAVAILABLE);
        }
    }

    @Test
    void aTryThatComesWhileADeadNodesLeaseRunsInheritsItsApproval() {
        JdbcClient jdbc = toolgate.bean(JdbcClient.class);
        ApprovalStore.Hold dead = hold(1, 30);
        toolgate.bean(ApprovalRows.class).enter(dead);
        jdbc.sql(
                        "update approvals set state = 'approved', decided_by = 'admin', held_until = now() + interval '1 s' where holder = ?")
                .param(dead.id())
                .update();

        assertThat(toolgate.bean(HeldCalls.class).hold(hold(1, 30)).join().end())
                .isEqualTo(ApprovalStore.End.APPROVED);
        assertThat(jdbc.sql("select state from approvals where tenant = ?")
                        .param(tenant.name)
                        .query(String.class)
                        .list())
                .containsExactly("used");
    }

    private ApprovalStore.Hold hold(int questions, int seconds) {
        var asked = new ApprovalStore.Asked(
                new ToolCall(Tool.function("bash"), Arguments.NONE),
                Decision.refusal(Decision.Cause.SCAN, "No."),
                null);
        return new ApprovalStore.Hold(
                UUID.randomUUID(),
                new Context("r", 1, tenant.name, "a", true, "", Surface.LLM, "u", "m", "m", "", ""),
                Collections.nCopies(questions, asked),
                seconds);
    }

    @Test
    void theWebhookGetsEscapedTextAndKeepsItsUrlSecret() {
        try (var slack = new ScriptedProvider()) {
            slack.script(request -> Answer.json("{}"));
            assertThat(setWebhook("ftp://127.0.0.1/x").status()).isEqualTo(400);
            assertThat(setWebhook(slack.url() + "/hidden-path").body())
                    .contains("\"configured\":true")
                    .doesNotContain("hidden-path");
            tenant.waitSeconds(0);
            tenant.chat(new Call("bash`<!channel>&", "{\"command\":\"private\"}"))
                    .join();
            await().until(() -> !slack.requests().isEmpty());
            assertThat(slack.last().json().get("text").asText())
                    .contains("`bash &lt;!channel&gt;&amp;`", "|Open the approval>")
                    .doesNotContain("private");

            slack.script(request -> Answer.json("{}").withStatus(404));
            await().untilAsserted(() -> assertThat(toolgate.apiPost(tenant.path("/api/approvals/webhook/test"), "")
                            .body())
                    .contains("status 404"));
        }
    }

    private RunningToolgate.Reply setWebhook(String url) {
        return RunningToolgate.send(toolgate.api(tenant.path("/api/approvals/webhook"))
                .header("Content-Type", "application/json")
                .PUT(HttpRequest.BodyPublishers.ofString(
                        Json.object().put("url", url).toString())));
    }
}
