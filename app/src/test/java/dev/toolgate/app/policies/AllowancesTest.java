package dev.toolgate.app.policies;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.workbench.replay.Traffic;
import dev.toolgate.testing.Call;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AllowancesTest {
    private static final String NO_RM = "{id: no-rm, tool: bash, when: [{param: command, contains: rm}], action: deny}";
    private static final String RM = "{\"command\": \"rm old\", \"description\": \"Tidy up\"}";

    private final RunningToolgate toolgate = RunningToolgate.get();
    private final Traffic traffic = new Traffic();

    @AfterEach
    void stop() {
        traffic.close();
    }

    @Test
    void itIsForThatAgentAndThoseArgumentsAndEnds() {
        traffic.configure("[{name: careful, rules: [" + NO_RM + "]}]");

        JsonNode draft = allow(RM);

        assertThat(Instant.parse(draft.at("/policy/rules/0/except/0/until").asText()))
                .isBefore(Instant.now().plus(Duration.ofHours(25)));
        assertThat(decide(traffic.agent, "{\"description\": \"Other words\", \"command\": \"rm old\"}"))
                .isEqualTo("allow");
        assertThat(decide(traffic.agent, "{\"command\": \"rm old\", \"workdir\": \"/\"}"))
                .isEqualTo("deny");
        assertThat(decide(traffic.agent, "{\"command\": [\"rm old\", \"rm new\"]}"))
                .isEqualTo("deny");
        assertThat(decide(traffic.agent + "2", RM)).isEqualTo("deny");
    }

    @Test
    void anotherPolicyStillJudgesTheCallAndTheDraftSaysSo() {
        traffic.configure(
                "[{name: careful, rules: [" + NO_RM + "]}, {name: second, rules: [{kind: shell, action: ask}]}]");

        assertThat(allow(RM).get("warning").asText()).contains("held for approval", "'second'");
        assertThat(decide(traffic.agent, RM)).isEqualTo("ask");
    }

    @Test
    void aPolicysDefaultIsLiftedWithoutHidingALaterRule() {
        traffic.configure("[{name: closed, priority: 1, default: deny}, {name: careful, rules: [" + NO_RM + "]}]");

        assertThat(allow(RM).at("/policy/rules/0/action").asText()).isEqualTo("next");
        assertThat(decide(traffic.agent, RM)).isEqualTo("deny");
        assertThat(allow("{\"command\": \"ls\"}").at("/policy/rules/1/action").asText())
                .isEqualTo("allow");
        assertThat(decide(traffic.agent, "{\"command\": \"ls\"}")).isEqualTo("allow");
    }

    @Test
    void whatTheDefaultsDeniedIsAllowedLastOfAll() {
        traffic.configure("[]\ndefaults: {llm: deny}");

        allow(RM);
        assertThat(decide(traffic.agent, RM)).isEqualTo("allow");
        toolgate.apiPost("/api/import", "policies: [{name: newer, priority: -5, rules: [" + NO_RM + "]}]");
        assertThat(decide(traffic.agent, RM)).isEqualTo("deny");
    }

    @Test
    void aMaskedCallIsRefused() {
        traffic.configure("[{name: careful, rules: [" + NO_RM + "]}]");

        var reply = draft("{\"command\": \"rm 4111 1111 1111 1111\"}");

        assertThat(reply.status()).isEqualTo(409);
        assertThat(reply.body()).contains("masked");
    }

    private RunningToolgate.Reply draft(String arguments) {
        traffic.calls(new Call("bash", arguments));
        String id = toolgate.apiGet("/api/events?agent=" + traffic.agent)
                .json()
                .at("/data/0/id")
                .asText();
        return toolgate.apiGet("/api/events/" + id + "/draft?action=allow");
    }

    private JsonNode allow(String arguments) {
        JsonNode draft = draft(arguments).json();
        var saved = toolgate.apiPost("/api/import", "{\"policies\": [" + draft.get("policy") + "]}");
        assertThat(saved.status()).as(saved.body()).isEqualTo(200);
        return draft;
    }

    private String decide(String agent, String arguments) {
        return toolgate.apiPost(
                        "/api/evaluate",
                        "{\"tool\": \"bash\", \"agent\": \"%s\", \"arguments\": %s}".formatted(agent, arguments))
                .json()
                .get("decision")
                .asText();
    }
}
