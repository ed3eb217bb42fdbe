package dev.toolgate.server;

import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Rules;
import dev.toolgate.testing.ScriptedProvider;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StoredResponsesTest {
    private static final Dialect RESPONSES = Dialects.RESPONSES;
    private static final String PATH = RESPONSES.path(false);

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private static String create(ObjectNode request) {
        return Json.text(
                Json.tryRead(
                        proxy.post(PATH, request, "Authorization", "Bearer own").body()),
                "id");
    }

    private static Policy forModels(String pattern) {
        Policy house = house(deny("bash"));
        return new Policy(
                "scoped",
                house.mode(),
                0,
                new AppliesTo(TextPattern.glob(pattern), TextPattern.ANY, TextPattern.ANY, null),
                house.rules(),
                house.fallback(),
                house.definitions(),
                house.onBlock(),
                house.message(),
                List.of(),
                Set.of());
    }

    @Test
    void aResponseIsFetchedWhereItWasMadeUnderItsModelsPolicy() {
        try (ScriptedProvider second = new ScriptedProvider()) {
            proxy.upstream("second", Api.OPENAI, second.url(), null, "far-*");
            proxy.enforce(forModels("far-*"));
            second.answers(
                    Answer.json("{\"id\":\"resp_far\",\"output\":[]}"), RESPONSES.reply(false, "", Call.bash("ls")));
            create(RESPONSES.request(false).put("model", "far-1").put("background", true));

            assertThat(proxy.get(PATH + "/resp_far").body()).contains(Rules.NOTICE);
            proxy.post(PATH + "/resp_far/cancel", "");

            assertThat(second.requests()).hasSize(3);
            assertThat(proxy.provider.requests()).isEmpty();
        }
    }

    @Test
    void oneThatIsNotKnownIsFetchedOnlyWhereNothingDependsOnKnowingIt() {
        proxy.provider.answers(RESPONSES.reply(false, "Old."));
        assertThat(proxy.get(PATH + "/resp_old").statusCode()).isEqualTo(200);

        proxy.enforce(forModels("far-*"));
        BrokenPeers.assertError(proxy.get(PATH + "/resp_old"), 404, "which model's policies");
        proxy.enforce();
        proxy.upstream("second", Api.OPENAI, proxy.provider.url(), null, "far-*");
        BrokenPeers.assertError(proxy.get(PATH + "/resp_old"), 404, "which upstream");

        assertThat(proxy.provider.requests()).hasSize(1);
        assertThat(create(RESPONSES.request(false).put("previous_response_id", "resp_old")))
                .isNotEmpty();
    }

    @Test
    void oneChainIsOneConversationAndTwoAreTwoThoughTheySayTheSame() {
        proxy.provider.script(request -> RESPONSES.reply(false, "", new Call("read", "{}")));
        for (int chain = 0; chain < 2; chain++) {
            String id = create(RESPONSES.request(false).put("input", "The same opening."));
            for (int turn = 0; turn < 2; turn++) {
                String call =
                        proxy.provider.lastAnswer().at("/output/0/call_id").asText();
                id = create(Dialect.json(
                        "{'previous_response_id':%s,'input':[{'type':'function_call_output','call_id':%s}]}",
                        id, call));
            }
        }

        List<String> seen = proxy.events.stream()
                .map(event -> event.context().conversation())
                .toList();
        assertThat(seen.subList(0, 3)).containsOnly(seen.get(0));
        assertThat(seen.subList(3, 6)).containsOnly(seen.get(3)).doesNotContain(seen.get(0));
    }

    @Test
    void aConversationsOutputStaysOwedUntilTheProviderHasTakenIt() {
        proxy.enforce(house(deny("bash")));
        proxy.provider.answers(
                RESPONSES.reply(false, "", Call.bash("ls")),
                Answer.json("{}").withStatus(429),
                RESPONSES.reply(false, "Fine."));

        for (int i = 0; i < 4; i++) create(RESPONSES.request(false).put("conversation", "conv_1"));

        assertThat(proxy.provider.requests())
                .map(sent -> sent.body().contains("function_call_output"))
                .containsExactly(false, true, true, false);
    }
}
