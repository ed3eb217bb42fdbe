package dev.toolgate.server;

import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Policy;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.wire.anthropic.BoundThinking;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A Claude conversation goes on after Toolgate has changed what its thinking is bound to. */
class BoundThinkingTest {
    private static final Dialect CLAUDE = Dialects.ANTHROPIC;

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private final ObjectNode request =
            CLAUDE.request(false, "bash", "read").set("thinking", Dialect.json("{'type':'adaptive'}"));
    private String session = UUID.randomUUID().toString();

    private static Answer thought(Call... calls) {
        ObjectNode message =
                (ObjectNode) Json.tryRead(CLAUDE.reply(false, "So.", calls).text());
        message.withArray("content")
                .insert(0, Dialect.json("{'type':'thinking','thinking':'Hm','signature':%s}", Dialect.SIGNATURE));
        return Answer.json(message.toString());
    }

    /** As a client that only ever appends to its history. */
    private void turn() {
        var reply = proxy.post(CLAUDE.path(false), request, "X-Session-Id", session, "anthropic-beta", "own-beta");
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
        request.withArray("messages")
                .add(Dialect.json(
                        "{'role':'assistant','content':%s}",
                        Json.tryRead(reply.body()).get("content")))
                .add(Dialect.json("{'role':'user','content':'More.'}"));
    }

    private void aRetriedTurn() {
        proxy.enforce(house(Policy.Definitions.KEEP, Policy.OnBlock.RETRY, deny("bash")));
        proxy.provider.answers(thought(Call.bash("ls")), thought());
        turn();
    }

    @Test
    void steadyStrippingAndAPlainBlockNeedNoRemedy() {
        proxy.enforce(house(deny("bash")));
        proxy.provider.answers(thought(Call.bash("ls")));

        for (int i = 0; i < 3; i++) turn();

        assertThat(proxy.provider.last().body()).doesNotContain("block_binding");
    }

    @Test
    void theTurnsAfterARetryAreMendedBeforehand() {
        aRetriedTurn();
        turn();
        turn();

        assertThat(proxy.provider.last().header("anthropic-beta")).isEqualTo("own-beta," + BoundThinking.BETA);
    }

    @Test
    void aNoteDoesNotEndTheConversation() {
        proxy.provider.answers(thought());
        turn();
        proxy.notes.put(session, "Mind the tests.");
        turn();
        turn();

        assertThat(proxy.provider.requests()).hasSize(3);
    }

    @Test
    void aChangeThatThisNodeHasNotSeenCostsOneRefusal() {
        aRetriedTurn();
        session = "as on another node";
        turn();
        turn();

        assertThat(proxy.provider.objections()).singleElement().asString().contains("bound to a different");
        proxy.provider.objections().clear();
    }

    @Test
    void aHostThatRefusesTheRemedyIsSentNoThinking() {
        aRetriedTurn();
        proxy.provider.script(sent -> sent.body().contains("block_binding")
                ? Answer.json("{\"error\":\"Bad request\"}").withStatus(400)
                : thought());
        turn();
        proxy.provider.objections().clear();
        turn();

        assertThat(proxy.provider.last().body()).doesNotContain("signature", "block_binding");
    }

    @Test
    void anyOtherRefusalReachesTheClientAsItIs() {
        aRetriedTurn();
        String error = "{\"error\":{\"message\":\"prompt is too long\"}}";
        proxy.provider.answers(Answer.json(error).withStatus(400));

        assertThat(proxy.post(CLAUDE.path(false), request, "X-Session-Id", session)
                        .body())
                .isEqualTo(error);
        assertThat(proxy.provider.requests()).hasSize(3);
    }
}
