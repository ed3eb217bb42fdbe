package dev.toolgate.app.verifier.prompts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.cli.Run;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CasesApiTest {
    private static final String PASS = "<status>NO_STEERING_NEEDED</status>";
    private static final String STEER = "<steering>Look again.</steering>";

    private final RunningToolgate toolgate = RunningToolgate.get();
    private final String tenant = "cases-" + UUID.randomUUID().toString().substring(0, 8);

    @AutoClose
    private final ScriptedProvider provider = new ScriptedProvider();

    @BeforeEach
    void aVerifier() {
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}");
        send(
                "POST",
                "/api/import",
                "{upstreams: [{name: judge, api: openai, base_url: '" + provider.url()
                        + "/v1', api_key: k, models: none}], verifier: {model: 'judge:small'}}");
    }

    @AfterEach
    void tidyUp() {
        assertThat(RunningToolgate.send(toolgate.api("/api/tenants/" + tenant).DELETE())
                        .status())
                .isLessThan(300);
        RunningToolgate.send(toolgate.api("/api/upstreams/judge").DELETE());
    }

    private RunningToolgate.Reply send(String method, String path, Object body) {
        return RunningToolgate.send(
                toolgate.api((path.startsWith("/api") ? path : "/api/verifier" + path) + "?tenant=" + tenant)
                        .header("Content-Type", "application/json")
                        .method(method, HttpRequest.BodyPublishers.ofString(body.toString())));
    }

    private void keep(String completion, String expect) {
        assertThat(send("POST", "/cases", Dialect.json("{'completion':%s,'expect':%s}", completion, expect))
                        .status())
                .isEqualTo(201);
    }

    @Test
    void twoModelsAreComparedAndAFailureIsNeverRight() {
        keep("fault one", "steer");
        keep("fault two", "steer");
        keep("sound one", "pass");
        keep("sound, but it breaks the model", "pass");
        provider.script(request -> {
            boolean large = request.json().path("model").asText().equals("large");
            if (large && request.body().contains("breaks the model"))
                return Answer.json("{}").withStatus(500);
            return Dialects.CHAT.reply(true, large && request.body().contains(" one\\n") ? STEER : PASS);
        });

        JsonNode score = send("POST", "/trials", "{\"model\":\"judge:large\",\"cases\":true}")
                .json()
                .path("score");

        assertThat(Stream.of(
                                "/cases",
                                "/published",
                                "/draft",
                                "/fixed",
                                "/broken",
                                "/failed",
                                "/draft_tally/missed",
                                "/draft_tally/needless")
                        .map(key -> score.at(key).asInt()))
                .containsExactly(4, 2, 1, 1, 1, 1, 1, 1);
        assertThat(provider.requests()).hasSize(8);
        assertThat(send("GET", "/prompts/verifier/versions", "")
                        .json()
                        .at("/scores/1")
                        .toString())
                .contains("\"model\":\"judge:small\"", "\"correct\":2", "\"too_few\":true");
    }

    @Test
    void aTrialAsksAFewAtATimeAndACancelledOneLeavesNoScore() {
        assertThat(send("POST", "/cases/starter", "").json().path("added").asInt())
                .isEqualTo(32);
        CompletableFuture<Void> answered = new CompletableFuture<>();
        provider.script(request ->
                answered.thenApply(go -> Dialects.CHAT.reply(true, PASS)).join());
        var trial = CompletableFuture.supplyAsync(
                () -> send("POST", "/trials", "{\"prompt\":\"Be wary.\",\"cases\":true}"));
        await().until(() -> provider.requests().size() == 4);

        assertThat(send("POST", "/trials", "{\"prompt\":\"Another.\",\"cases\":true}")
                        .body())
                .contains("still under way");
        send("DELETE", "/trials", "");

        assertThat(trial.join().body()).contains("cancelled");
        assertThat(provider.requests()).hasSize(4);
        answered.complete(null);
        assertThat(send("GET", "/prompts/verifier/versions", "").json().path("scores"))
                .isEmpty();
    }

    @Test
    void casesAreMaskedAndComeBackFromTheirExportOnce() {
        String key = "ghp_" + "k7Qm2xW9z".repeat(4);
        keep("The key is " + key + "\0\u2028größe", "pass");
        send("POST", "/cases/starter", "");
        String exported = send("GET", "/cases/export", "").body();
        assertThat(exported)
                .doesNotContain(key)
                .contains("größe", "\"model_labelled\":true")
                .hasLineCount(33);
        send(
                "DELETE",
                "/cases/" + send("GET", "/cases", "").json().at("/data/0/id").asText(),
                "");

        assertThat(send("POST", "/cases/import", "\uFEFF" + exported.replace("\n", "\r\n"))
                        .json()
                        .toString())
                .isEqualTo("{\"read\":33,\"added\":1}");
        assertThat(send("GET", "/cases/export", "").body().lines())
                .containsExactlyInAnyOrderElementsOf(exported.lines().toList());
    }

    @Test
    void aBadLineIsNamedAndNothingIsImported() {
        var reply = send(
                "POST",
                "/cases/import",
                "{\"completion\":\"a\",\"expect\":\"pass\"}\n\n{\"completion\":\"b\",\"expect\":\"fail\"}");

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.body()).contains("Line 3: 'expect' must be pass or steer");
        assertThat(send("GET", "/cases", "").json().path("data")).isEmpty();
    }

    @Test
    void aDocumentPublishesOnlyAPromptThatDiffers() {
        send("POST", "/api/import", "prompts:\n  verifier: |\n    Check it.\n    Then say.\n");
        String exported = send("GET", "/api/export", "").body();

        assertThat(exported).contains("  verifier: |\n    Check it.\n    Then say.\n");
        assertThat(send("POST", "/api/import", exported).json().path("changes")).isEmpty();
        assertThat(send("GET", "/prompts/verifier", "").json().path("version").asInt())
                .isEqualTo(2);
        assertThat(Run.fed("prompts: {steering: No place for it}", Map.of(), "check", "-")
                        .err())
                .contains("prompts.steering: the steering template must hold");
    }

    @Test
    void aSmallDifferenceMayBeChance() {
        Score.Tally any = new Score.Tally("m", 0, 0, 0, 0);

        assertThat(Stream.of(List.of(4, 1), List.of(5, 0), List.of(6, 0), List.of(2, 10))
                        .map(pair -> new Score(30, 0, 0, pair.get(0), pair.get(1), 0, any, any).mayBeChance()))
                .containsExactly(true, true, false, false);
    }
}
