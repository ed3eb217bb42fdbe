package dev.toolgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.guard.sensitive.ResultMasker;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.policy.Action;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Rules;
import java.util.EnumSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HistoryMasksTest {
    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private static final String KEY = "ghp_" + "k7Qm2xW9z".repeat(4);
    private static final String MASK = "[masked:api_key]";

    /** Each format's field, with a history in which the user's words and a tool's result both hold the gap. */
    static Stream<org.junit.jupiter.params.provider.Arguments> histories() {
        return Stream.of(
                history(
                        Dialects.CHAT,
                        "{'messages':[{'role':'user','content':%s},{'role':'assistant','tool_calls':[{'id':'c','type':'function','function':{'name':'bash','arguments':'{}'}}]},{'role':'tool','tool_call_id':'c','content':%s}]}"),
                history(
                        Dialects.RESPONSES,
                        "{'input':[{'role':'user','content':%s},{'type':'custom_tool_call','call_id':'c','name':'bash','input':''},{'type':'custom_tool_call_output','call_id':'c','output':[{'type':'input_text','text':%s}]}]}"),
                history(
                        Dialects.ANTHROPIC,
                        "{'messages':[{'role':'user','content':%s},{'role':'assistant','content':[{'type':'tool_use','id':'c','name':'bash','input':{}}]},{'role':'user','content':[{'type':'tool_result','tool_use_id':'c','content':%s}]}]}"),
                history(
                        Dialects.CONVERSE,
                        "{'messages':[{'role':'user','content':[{'text':%s}]},{'role':'assistant','content':[{'toolUse':{'toolUseId':'c','name':'bash','input':{}}}]},{'role':'user','content':[{'toolResult':{'toolUseId':'c','content':[{'json':{'out':%s}}]}}]}]}"),
                history(
                        Dialects.GEMINI,
                        "{'contents':[{'role':'user','parts':[{'text':%s}]},{'role':'model','parts':[{'functionCall':{'name':'bash','args':{}},'thoughtSignature':'s'}]},{'role':'user','parts':[{'functionResponse':{'name':'bash','response':{'lines':[1.50,%s]}}}]}]}"));
    }

    private static org.junit.jupiter.params.provider.Arguments history(Dialect dialect, String template) {
        return org.junit.jupiter.params.provider.Arguments.of(dialect, template);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("histories")
    void onlyResultsAreMaskedTheSameWayOnEveryTurnAndCountedOnce(Dialect dialect, String history) {
        proxy.enforce(Rules.masking(SensitiveKind.API_KEY), Rules.house(Rules.deny("wipe")));
        String padding = "naïve text\n".repeat(2000);
        ObjectNode request = dialect.request(false, "bash", "wipe")
                .setAll(Dialect.json(history, KEY, padding + "A=" + KEY + "\nB=" + KEY));
        proxy.provider.answers(dialect.reply(false, "Fine."));

        proxy.post(dialect.path(false), request);
        proxy.post(dialect.path(false), request);

        Dialect.json(history, KEY, padding + "A=" + MASK + "\nB=" + MASK)
                .forEachEntry((field, expected) ->
                        assertThat(proxy.provider.last().json().get(field)).isEqualTo(expected));
        assertThat(proxy.provider.last().body())
                .isEqualTo(proxy.provider.requests().get(0).body())
                .doesNotContain("wipe");
        assertThat(proxy.turnNotes.stream().mapToLong(TurnNote::masked).sum()).isEqualTo(2);
    }

    @Test
    void aClientThatWritesXmlGivesItsResultsAsTheUsersText() {
        proxy.enforce(Rules.masking(SensitiveKind.API_KEY));
        proxy.provider.answers(Dialects.CHAT.reply(false, "Fine."));

        proxy.post(
                Dialects.CHAT.path(false),
                Dialect.json("{'model':'m','messages':[{'role':'user','content':%s}]}", "[read_file] Result: " + KEY),
                "X-Agent",
                "cline");

        assertThat(proxy.provider.last().body()).contains(MASK).doesNotContain(KEY);
    }

    @Test
    void eachKindIsMaskedWholeAndAPictureIsLeftAlone() {
        ObjectNode result = Dialect.json(
                "{'content':['Pay DE89 3704 0044 0532 0130 00 to kim@example.com now', 4111111111111111, {'type':'image','data':%s}]}",
                "AAAA/" + KEY);

        new ResultMasker(EnumSet.allOf(SensitiveKind.class)).mask(result, "content");

        assertThat(result)
                .isEqualTo(Dialect.json(
                        "{'content':['Pay [masked:iban] to [masked:email] now', '[masked:card_number]', {'type':'image','data':%s}]}",
                        "AAAA/" + KEY));
    }

    @Test
    void aMaskIsNotWrittenEvenWhereAnotherPolicyAllowsEverything() {
        proxy.enforce(Rules.house(Rules.rule(Action.ALLOW, "*")), Rules.masking(SensitiveKind.API_KEY));
        proxy.provider.answers(Dialects.CHAT.reply(
                false,
                "",
                new Call("Write", "{\"file_path\": \"a.ini\", \"content\": \"T=\\u005bmasked:api_key]\"}"),
                Call.bash("echo 'T=" + MASK + "' > a.ini"),
                new Call("mcp__drive__save", "{\"path\": \"a.ini\", \"text\": \"" + MASK + "\"}"),
                Call.bash("grep -F '" + MASK + "' a.ini"),
                new Call("TodoWrite", "{\"todos\": [\"Ask about " + MASK + "\"]}")));

        proxy.ask(Dialects.CHAT, false, "bash");

        assertThat(proxy.events)
                .extracting(event -> event.decision().verdict().letsThrough())
                .containsExactly(false, false, false, true, true);
    }
}
