package dev.toolgate.server;

import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.policy.Condition;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Rules;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ScriptCallsTest {
    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private static String replyTo(String script) {
        proxy.provider.answers(Answer.json(Dialect.json(
                        "{'id':'r','output':[{'type':'custom_tool_call','call_id':'c','name':'exec','input':%s}]}",
                        script)
                .toString()));
        return proxy.post("/v1/responses", "{\"model\":\"m\",\"input\":\"Go.\"}")
                .body();
    }

    @Test
    void everyCallOfAnAllowedScriptIsRecorded() {
        proxy.enforce(house(deny("run", contains("cmd", "rm"))));

        assertThat(replyTo("tools.run({cmd: 'ls', dir}); tools.read({})")).contains("custom_tool_call");
        assertThat(proxy.events)
                .extracting(event -> event.call().tool().name() + " " + event.origin())
                .containsExactly("exec CALL", "run SCRIPT", "read SCRIPT");
    }

    @Test
    void oneDeniedCallBlocksTheWholeScript() {
        proxy.enforce(house(deny("run", contains("cmd", "rm"))));

        assertThat(replyTo("tools.read({}); tools.run({cmd: 'rm a'})"))
                .contains(Rules.NOTICE)
                .doesNotContain("custom_tool_call");
        assertThat(proxy.events)
                .extracting(event -> event.call().tool().name() + " " + event.outcome())
                .containsExactly("run BLOCKED");
    }

    @Test
    void aScriptThatCannotBeReadIsBlockedOnlyWhereSomethingCouldBeDenied() {
        assertThat(replyTo("tools[name]({})")).contains("custom_tool_call");

        proxy.enforce(house(deny("other")));
        assertThat(replyTo("tools[name]({})")).contains("literal arguments").doesNotContain("custom_tool_call");
    }

    @Test
    void theCallsOfOneScriptCountTowardsALimitAndThoseOfABlockedOneDoNot() {
        proxy.enforce(house(deny("limited", new Condition.CallsAbove(3, Duration.ofHours(1), false))));

        assertThat(replyTo("tools.limited({});".repeat(4))).contains(Rules.NOTICE);
        assertThat(replyTo("tools.limited({});".repeat(3))).contains("custom_tool_call");
        assertThat(replyTo("tools.limited({});")).contains(Rules.NOTICE);
    }
}
