package dev.toolgate.server;

import static dev.toolgate.testing.Dialect.json;
import static dev.toolgate.testing.Rules.NOTICE;
import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.ApprovalStore.Ending;
import dev.toolgate.spi.ApprovalStore.Hold;
import dev.toolgate.spi.Outcome;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Rules;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HooksTest {
    private static final String CLAUDE = "/hooks/claude-code";

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private final String session = UUID.randomUUID().toString();
    private final List<ApprovalStore.Hold> held = new CopyOnWriteArrayList<>();
    private final List<ApprovalStore.Hold> withdrawn = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            claude-code | {'hook_event_name':'PreToolUse','tool_name':'Bash','tool_input':{'command':%s}} | /hookSpecificOutput/permissionDecision
            codex | {'hook_event_name':'PreToolUse','tool_name':'Bash','tool_input':{'command':%s}} | /hookSpecificOutput/permissionDecision
            gemini-cli | {'hook_event_name':'BeforeTool','tool_name':'run_shell_command','tool_input':{'command':%s}} | /decision
            copilot | {'toolName':'bash','toolArgs':{'command':%s}} | /permissionDecision
            cursor | {'hook_event_name':'preToolUse','tool_name':'Shell','tool_input':{'command':%s}} | /permission
            cursor | {'hook_event_name':'beforeShellExecution','command':%s} | /permission
            cursor | {'hook_event_name':'beforeMCPExecution','tool_name':'run','tool_input':{'command':%s}} | /permission
            """)
    void aDenialHasItsClientsShapeAndAnyOtherCallGetsNoOpinion(String client, String payload, String decision) {
        proxy.enforce(house(deny("*", contains("command", "wipe"))));

        String denied = proxy.post("/hooks/" + client, json(payload, "wipe it")).body();

        assertThat(Json.tryRead(denied).at(decision).asText()).isEqualTo("deny");
        assertThat(denied).contains(NOTICE);
        assertThat(proxy.post("/hooks/" + client, json(payload, "ls")).body()).isEqualTo("{}");
        assertThat(proxy.outcomes()).containsExactly(Outcome.BLOCKED, Outcome.ALLOWED);
        assertThat(proxy.events).allMatch(event -> event.context().surface() == Surface.HOOK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"tool_name\":", "{\"tool_name\":\"Read\",\"tool_name\":\"Bash\"}"})
    void whatCannotBeReadIsDeniedWithA200(String payload) {
        var answer = proxy.post(CLAUDE, payload);

        assertThat(answer.statusCode()).isEqualTo(200);
        assertThat(Json.tryRead(answer.body())
                        .at("/hookSpecificOutput/permissionDecision")
                        .asText())
                .isEqualTo("deny");
    }

    @Test
    void aHookThatWasGivenAnotherClientsAddressIsDeniedInAShapeThatItObeys() {
        assertThat(proxy.post(CLAUDE, json("{'hook_event_name':'BeforeTool','tool_name':'x'}"))
                        .body())
                .contains("\"decision\":\"block\"", "another client's");
    }

    @Test
    void aHeldCallIsDeniedBeforeTheHooksOwnTimeOut() {
        askAbout("Bash", new CompletableFuture<>());

        String answer = proxy.post(CLAUDE + "?timeout=1", payload("git push")).body();

        assertThat(answer).contains("\"deny\"", "1 s ran out");
        assertThat(withdrawn).isEqualTo(held).hasSize(1);
    }

    @Test
    void anOperatorGetsTheHooksTimeLessAMargin() {
        askAbout(
                "Bash", CompletableFuture.completedFuture(ApprovalStore.Ending.undecided(ApprovalStore.End.TIMED_OUT)));

        assertThat(proxy.post(CLAUDE, payload("git push")).body()).contains("\"deny\"");
        assertThat(proxy.post(CLAUDE + "?timeout=40", payload("git push")).body())
                .contains("\"deny\"");

        assertThat(held).extracting(ApprovalStore.Hold::timeoutSeconds).containsExactly(22, 37);
    }

    @Test
    void aCallThatTheProxyLetThroughIsNotAskedAboutOrCountedAgainButItsTwinIs() {
        askAbout(
                "*",
                CompletableFuture.completedFuture(new ApprovalStore.Ending(ApprovalStore.End.APPROVED, "operator")));
        proxy.provider.answers(Dialects.RESPONSES.reply(true, "", new Call("exec_command", "{\"cmd\":\"git push\"}")));
        assertThat(proxy.post("/v1/responses", Dialects.RESPONSES.request(true), "session-id", session)
                        .body())
                .contains("git push");

        assertThat(proxy.post("/hooks/codex", payload("git push")).body()).isEqualTo("{}");
        assertThat(held).hasSize(1);
        assertThat(proxy.events).hasSize(1);

        proxy.post("/hooks/codex", payload("git push"));
        assertThat(held).hasSize(2);
    }

    @Test
    void aRuleOnTheHooksOwnNameForAToolStillStopsWhatTheProxyLetThrough() {
        proxy.enforce(house(deny("Bash")));
        proxy.provider.answers(Dialects.RESPONSES.reply(true, "", new Call("exec_command", "{\"cmd\":\"git push\"}")));
        proxy.post("/v1/responses", Dialects.RESPONSES.request(true), "session-id", session);

        assertThat(proxy.post("/hooks/codex", payload("git push")).body()).contains(NOTICE);
    }

    private ObjectNode payload(String command) {
        return json(
                "{'hook_event_name':'PreToolUse','session_id':%s,'tool_name':'Bash','tool_input':{'command':%s}}",
                session, command);
    }

    private void askAbout(String tool, CompletableFuture<ApprovalStore.Ending> ending) {
        proxy.enforce(house(Rules.rule(Action.ASK, tool)));
        proxy.operator = new ApprovalStore() {
            @Override
            public CompletableFuture<Ending> hold(Hold hold) {
                held.add(hold);
                return ending;
            }

            @Override
            public void withdraw(Hold hold) {
                withdrawn.add(hold);
            }
        };
    }
}
