package dev.toolgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Fact;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Limits;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.ValueTest;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Outcome;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Rules;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AfterTest {
    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private static final Call FETCH = new Call("WebFetch", "{\"url\": \"https://example.com\"}");
    private static final Call WRITE = new Call("Write", "{\"file_path\": \"a.txt\"}");
    private static final Call PUSH = Call.bash("git push");
    private static final Condition PUSHES = Rules.contains("command", "push");
    private static final Condition AFTER_WEB = new Condition.After("web", Rules.ofKind(ToolKind.WEB), null, false);

    private final String talk = UUID.randomUUID().toString();

    static List<Dialect> dialects() {
        return Dialects.ALL;
    }

    @BeforeEach
    void forbidAPushAfterTheWeb() {
        proxy.enforce(Rules.house(
                Rules.deny("WebFetch", Rules.contains("url", "forbidden")), Rules.deny("bash", PUSHES, AFTER_WEB)));
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void anEarlierCallOfTheSameReplyCountsAndIsNamed(Dialect dialect) {
        proxy.provider.answers(dialect.reply(true, "", PUSH, FETCH, PUSH));

        String reply = proxy.post(dialect.path(true), dialect.request(true, "bash"), "X-Session-Id", talk)
                .body();

        assertThat(proxy.events)
                .extracting(CallEvent::outcome)
                .containsExactly(Outcome.ALLOWED, Outcome.ALLOWED, Outcome.BLOCKED);
        assertThat(reply).contains("It follows a call of 'WebFetch'.");
        assertThat(proxy.turnNotes.stream().reduce(TurnNote::plus).orElseThrow())
                .extracting(TurnNote::opening, TurnNote::outputTokens)
                .containsExactly(Dialect.PROMPT, (long) Dialect.OUTPUT_TOKENS);
    }

    @Test
    void neitherABlockedCallNorAnotherConversationOrAgentCounts() {
        passes(new Call("WebFetch", "{\"url\": \"https://forbidden.example\"}"), "X-Session-Id", talk);
        passes(FETCH, "X-Session-Id", talk + "-other");
        passes(FETCH, "X-Session-Id", talk, "X-Agent", "another");

        assertThat(passes(PUSH, "X-Session-Id", talk)).isTrue();
    }

    @Test
    void anUpgradeOfTheClientKeepsIt() {
        passes(FETCH, "x-claude-code-session-id", talk, "User-Agent", "claude-cli/2.1.0 (external, cli)");

        assertThat(passes(PUSH, "x-claude-code-session-id", talk, "User-Agent", "claude-cli/2.2.0 (external, cli)"))
                .isFalse();
    }

    @Test
    void subagentsShareTheirParentsStateAtAnyDepth() {
        passes(Call.bash("ls"), "X-Session-Id", talk + "-child", "x-parent-session-id", talk);
        passes(FETCH, "X-Session-Id", talk + "-grandchild", "x-parent-session-id", talk + "-child");

        assertThat(passes(PUSH, "X-Session-Id", talk)).isFalse();
        assertThat(passes(PUSH, "session-id", talk, "thread-id", "second", "x-codex-parent-thread-id", talk))
                .isFalse();
    }

    @Test
    void itIsClearedAndSetAgainButNotByACallThatDoesBoth() {
        CallFilter writes = CallFilter.ANY.withConditions(
                List.of(new Condition.OnFact(Fact.WRITES, new ValueTest.Exists(true), false, false)));
        CallFilter tests = CallFilter.ANY.withConditions(List.of(Rules.contains("command", "npm test")));
        proxy.enforce(Rules.house(Rules.deny("bash", PUSHES, new Condition.After("untested", writes, tests, false))));

        assertThat(Stream.of(PUSH, WRITE, PUSH, Call.bash("npm test"), PUSH, Call.bash("npm test; echo x > a.js"), PUSH)
                        .map(call -> passes(call, "X-Session-Id", talk)))
                .containsExactly(true, true, false, true, true, true, false);
    }

    @Test
    void aCallThatTheProviderRanAndOneEarlierInAScriptCount() {
        String push =
                "{'type':'function_call','call_id':'c','name':'bash','arguments':'{\\'command\\':\\'git push\\'}'}";
        for (String output : List.of(
                "{'type':'web_search_call','id':'w','status':'completed','action':{'query':'q'}}," + push,
                "{'type':'custom_tool_call','call_id':'c','name':'exec','input':'tools.WebFetch({url:`https://example.com`}); tools.bash({command:`git push`})'}")) {
            proxy.provider.answers(Answer.json(
                    Dialect.json("{'id':'r','output':[" + output + "]}").toString()));

            assertThat(proxy.post(
                                    "/v1/responses",
                                    "{\"model\":\"m\",\"input\":\"Go.\",\"store\":false}",
                                    "X-Session-Id",
                                    talk + output.length())
                            .body())
                    .contains("It follows a call of");
        }
    }

    @Test
    void withTheStoreAwayItIsUnknownOnlyForAConversationThatBeganElsewhere() {
        proxy.stored.away = true;
        ObjectNode underWay = Dialects.CHAT.request(false, "bash");
        underWay.withArray("messages")
                .add(Dialect.json("{'role':'assistant','content':'Done.'}"))
                .add(Dialect.json("{'role':'user','content':'Go on.'}"));
        passes(Call.bash("ls"), "X-Session-Id", talk);
        proxy.provider.answers(Dialects.CHAT.reply(false, "", PUSH));

        assertThat(proxy.post(Dialects.CHAT.path(false), underWay, "X-Session-Id", talk)
                        .body())
                .doesNotContain(Rules.NOTICE);
        assertThat(proxy.post(Dialects.CHAT.path(false), underWay, "X-Session-Id", talk + "-unseen")
                        .body())
                .contains("cannot tell what came earlier");
    }

    @Test
    void aReplyThatCannotBeReadIsNotPassedOn() {
        proxy.enforce(Rules.house(Rules.deny("*", AFTER_WEB)));
        proxy.provider.answers(Answer.json("{\"surprise\": true}"));

        assertThat(proxy.ask(Dialects.CHAT, false, "bash").statusCode()).isEqualTo(502);
    }

    @Test
    void aMessageLinksToItsCall() {
        proxy.enforce(Policy.of(
                "linked",
                List.of(new Rule(
                        "r",
                        CallFilter.ANY.withConditions(List.of(PUSHES)),
                        Action.DENY,
                        "See {link}",
                        Limits.NONE,
                        List.of()))));
        proxy.provider.answers(Dialects.CHAT.reply(false, "", PUSH));

        assertThat(proxy.ask(Dialects.CHAT, false, "bash").body())
                .contains("See http://dashboard.test/ui/calls/"
                        + proxy.events.get(0).id());
    }

    @Test
    void theOpeningIsWhatTheUserTypedAndNotWhatTheClientAdds() {
        ObjectNode request = Dialects.ANTHROPIC.request(false, "bash");
        request.putArray("messages")
                .add(
                        Dialect.json(
                                "{'role':'user','content':[{'type':'text','text':'<system-reminder>Notes</system-reminder>'},{'type':'text','text':'Fix it.'}]}"));
        proxy.provider.answers(Dialects.ANTHROPIC.reply(false, "Done."));

        proxy.post(Dialects.ANTHROPIC.path(false), request, "X-Session-Id", talk);

        assertThat(proxy.turnNotes.get(0).opening()).isEqualTo("Fix it.");
    }

    private static boolean passes(Call call, String... headers) {
        proxy.provider.answers(Dialects.CHAT.reply(false, "", call));
        return !proxy.post(Dialects.CHAT.path(false), Dialects.CHAT.request(false, "bash"), headers)
                .body()
                .contains(Rules.NOTICE);
    }
}
