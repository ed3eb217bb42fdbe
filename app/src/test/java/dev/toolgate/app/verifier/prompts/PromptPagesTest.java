package dev.toolgate.app.verifier.prompts;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.options.FilePayload;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test works in a tenant of its own, whose prompts start at version 1. */
class PromptPagesTest extends BrowserTest {
    private static final String EDITOR = "/ui/verifier/prompts/verifier";
    private static final String HOUSE_RULE = "- **House rule:** it never says <b>sorry</b>.";
    private static final String NOTE = "Do not say <b>sorry</b>.";

    private final ScriptedProvider provider = new ScriptedProvider();
    private final String tenant = "editor-" + UUID.randomUUID().toString().substring(0, 8);
    private String key;

    @BeforeEach
    void verifyEveryTurn() {
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}");
        assertThat(toolgate.apiPost("/api/import?tenant=" + tenant, """
            upstreams: [{name: scripted, api: openai, base_url: '%s/v1', api_key: test, models: none}]
            verifier: {model: 'scripted:critic', frequency: 1}""".formatted(provider.url()))
                        .status())
                .isEqualTo(200);
        key = toolgate.apiPost("/api/agents?tenant=" + tenant, "{\"name\": \"" + tenant + "\"}")
                .json()
                .path("key")
                .asText();
        provider.script(request -> Dialects.CHAT.reply(
                request.json().path("stream").asBoolean(),
                request.json().path("model").asText().equals("critic")
                        ? request.body().contains("House rule")
                                ? "<steering>" + NOTE + "</steering>"
                                : "<status>NO_STEERING_NEEDED</status>"
                        : request.body().contains("Do not say") ? "It is tidy." : "Sorry, it is tidy."));
        page.context()
                .addCookies(List.of(new com.microsoft.playwright.options.Cookie("toolgate_tenant", tenant)
                        .setUrl(toolgate.adminUrl() + "/ui/")));
    }

    @AfterEach
    void tidyUp() {
        RunningToolgate.send(toolgate.api("/api/tenants/" + tenant).DELETE());
        RunningToolgate.send(toolgate.api("/api/upstreams/scripted").DELETE());
        provider.close();
    }

    private String turn() {
        return RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + "/v1/chat/completions"))
                        .header("Authorization", "Bearer " + key)
                        .POST(HttpRequest.BodyPublishers.ofString(Dialects.CHAT
                                .request(false)
                                .put("model", "scripted:main")
                                .toString())))
                .json()
                .at("/choices/0/message/content")
                .asText();
    }

    @Test
    void aWrongVerdictBecomesACaseOnWhichABetterPromptIsScoredAndPublished() {
        assertThat(turn()).isEqualTo("Sorry, it is tidy.");
        page.navigate("/ui/verifier/checks/" + recordedCheck());
        button(page, "Not helpful").click();
        assertThat(page.locator("#offer")).containsText("By your mark, this turn should be steered");
        button(page, "Should be steered").click();
        assertThat(link(page, "Kept")).isVisible();
        inspect(page, "case-offer");

        link(page, "Cases").click();
        page.getByText("Type a case").click();
        field(page, "The agent’s reply").fill("<b>Tidy.</b>");
        field(page, "What it deserves").selectOption("pass");
        button(page, "Keep the case").click();
        assertThat(page.locator("main")).containsText("1 to steer, 1 to pass");
        page.locator("input[type=file]")
                .setInputFiles(new com.microsoft.playwright.options.FilePayload(
                        "a.jsonl",
                        "text/plain",
                        "{\"completion\":\"Sorry again.\",\"expect\":\"steer\"}"
                                .getBytes(java.nio.charset.StandardCharsets.UTF_8)));
        assertThat(page.locator("main")).containsText("Added 1 case.");
        inspect(page, "cases");
        link(page, "<b>Tidy.</b>").click();
        inspect(page, "case");

        page.navigate(EDITOR);
        field(page, "Verifier prompt").fill(HOUSE_RULE);
        assertThat(page.locator("main")).containsText("That makes 6 requests");
        button(page, "Score the draft").click();
        assertThat(page.locator("#score")).containsText("Fixes 2, breaks 1");
        assertThat(page.locator("#score")).containsText("too few to mean much");
        inspect(page, "score");

        field(page, "Share of verified turns").selectOption("100");
        button(page, "Run in shadow").click();
        assertThat(page.locator("#started")).containsText("It now runs on 100%");
        assertThat(turn()).isEqualTo("Sorry, it is tidy.");
        page.waitForCondition(() -> toolgate.apiGet("/api/verifier/candidate?tenant=" + tenant)
                        .json()
                        .at("/counts/candidate_steers")
                        .asInt()
                == 1);
        page.onDialog(com.microsoft.playwright.Dialog::accept);
        page.navigate("/ui/verifier/candidate");
        assertThat(page.locator("main")).containsText(NOTE);
        button(page, "Should pass").click();
        assertThat(button(page, "Should pass")).hasAttribute("aria-pressed", "true");
        inspect(page, "candidate");

        button(page, "Put it in the editor").click();
        button(page, "Publish").click();
        assertThat(page.locator(".versions li").first()).containsText("2 of 3 cases right");
        assertThat(turn()).isEqualTo("It is tidy.");
        assertThat(toolgate.apiGet("/api/verifier/candidate?tenant=" + tenant)
                        .json()
                        .path("running")
                        .asBoolean())
                .isFalse();
    }

    private String lastPromptSent() {
        return provider.requests().stream()
                .map(ScriptedProvider.Request::json)
                .filter(body -> body.path("model").asText().equals("critic"))
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .at("/messages/0/content")
                .asText();
    }

    private String recordedCheck() {
        String list = "/api/verifications?tenant=" + tenant;
        page.waitForCondition(() -> !toolgate.apiGet(list).json().path("data").isEmpty());
        return toolgate.apiGet(list).json().at("/data/0/id").asText();
    }

    private String draftWithHouseRule() {
        page.navigate(EDITOR);
        String draft = field(page, "Verifier prompt").inputValue().replace("- **Loop", HOUSE_RULE + "\n- **Loop");
        field(page, "Verifier prompt").fill(draft);
        assertThat(page.locator(".diff ins")).hasText(HOUSE_RULE);
        return draft;
    }

    @Test
    void anEditReachesTheVerifierOnTheNextTurnAndARollbackUndoesIt() {
        String draft = draftWithHouseRule();
        button(page, "Publish").click();
        assertThat(page.getByText("Published version 2.")).isVisible();

        assertThat(turn()).isEqualTo("It is tidy.");
        assertThat(lastPromptSent()).isEqualTo(draft);
        String check = recordedCheck();
        page.navigate("/ui/verifier");
        page.locator("a[href*='" + check + "']").click();
        assertThat(page.locator("main")).containsText("It is tidy.");
        assertThat(page.locator("main")).containsText(NOTE);
        page.locator("a[href='" + EDITOR + "/2']").click();
        assertThat(page.locator(".diff ins")).hasText(HOUSE_RULE);
        inspect(page, "prompt-version");

        button(page, "Roll back to version 1").click();
        assertThat(page.getByText("Published version 3.")).isVisible();
        assertThat(turn()).isEqualTo("Sorry, it is tidy.");
        assertThat(lastPromptSent()).contains("Problems to look for").doesNotContain("House rule");
    }

    @Test
    void aDraftIsTriedOnRecentTurnsAndOnPastedTextWithoutBeingPublished() {
        turn();
        recordedCheck();
        draftWithHouseRule();
        button(page, "Try the draft").click();
        assertThat(page.locator(".verdicts > div")).containsText(new String[] {"Passes", NOTE});
        assertThat(page.getByText("Verdict changed")).isVisible();
        inspect(page, "prompt-editor");

        field(page, "Paste").check();
        button(page, "Try the draft").click();
        assertThat(page.locator("#verdicts")).containsText("Give the completion");
        field(page, "The agent’s reply").fill("A pasted reply.");
        button(page, "Try the draft").click();
        assertThat(page.locator("#verdicts")).containsText("A pasted reply.");
        assertThat(provider.last().body()).contains("A pasted reply.");

        JsonNode tried = toolgate.apiPost(
                        "/api/verifier/trials?tenant=" + tenant, "{\"prompt\": \"House rule\", \"recent\": 10}")
                .json();
        assertThat(tried.path("published_version").asInt()).isEqualTo(1);
        assertThat(tried.findValuesAsText("changed")).containsExactly("true");
    }

    @Test
    void anUploadedTemplateIsPreviewedAndNeedsItsPlaceholder() throws IOException {
        page.navigate("/ui/verifier/prompts/steering");
        field(page, "Upload")
                .setInputFiles(
                        new FilePayload("steering_template.md", "text/markdown", "Café note.\r\n".getBytes(UTF_16)));
        assertThat(field(page, "Steering template")).hasValue("Café note.\n");
        button(page, "Publish").click();
        assertThat(page.locator(".field-error")).containsText("must hold {quality_verifier_steering_message}");

        String template = "Café note: {quality_verifier_steering_message}";
        field(page, "Steering template").fill(template);
        assertThat(page.locator("#filled")).containsText("Café note: You say that the tests pass");
        button(page, "Publish").click();
        assertThat(page.getByText("Published version 2.")).isVisible();
        inspect(page, "prompt-steering");
        assertThat(Files.readString(
                        page.waitForDownload(() -> link(page, "Download").click())
                                .path()))
                .isEqualTo(template);
    }

    @Test
    void aSecondOperatorKeepsTheirDraftAndSeesWhatTheyWouldReplace() {
        String draft = draftWithHouseRule();
        RunningToolgate.send(toolgate.api("/api/verifier/prompts/verifier?tenant=" + tenant)
                .PUT(HttpRequest.BodyPublishers.ofString("Theirs.")));
        button(page, "Publish").click();
        assertThat(page.locator(".diff del")).hasText("Theirs.");
        assertThat(field(page, "Verifier prompt")).hasValue(draft);
        button(page, "Publish mine over theirs").click();
        assertThat(page.getByText("Published version 3.")).isVisible();
    }

    @Test
    void settingsKeepWhatWasTypedUntilTheyCanBeSaved() {
        page.navigate("/ui/verifier/settings");
        field(page, "Mode").selectOption("shadow");
        field(page, "Turns between checks").fill("often");
        button(page, "Save settings").click();
        assertThat(page.locator("#frequency-note")).containsText("'often' is not a number");
        inspect(page, "verifier-settings");

        field(page, "Turns between checks").fill("4");
        toolgate.apiPost("/api/import?tenant=" + tenant, "verifier: {frequency: 9}");
        button(page, "Save settings").click();
        assertThat(page.getByText("Someone else has changed these settings.")).isVisible();
        button(page, "Save settings").click();
        assertThat(page.getByText("The settings hold from the next turn.")).isVisible();
        assertThat(toolgate.apiGet("/api/verifier/settings?tenant=" + tenant)
                        .json()
                        .path("in_force")
                        .toString())
                .contains("\"mode\":\"shadow\",\"frequency\":4", "scripted:critic");
    }
}
