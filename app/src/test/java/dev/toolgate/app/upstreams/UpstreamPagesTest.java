package dev.toolgate.app.upstreams;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.ScriptedProvider;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class UpstreamPagesTest extends BrowserTest {
    @Test
    void anUpstreamIsAddedEditedAndDeletedWithoutItsKeyBeingShown() {
        page.navigate("/ui/upstreams/new");
        field(page, "Name").fill("local");
        field(page, "Base URL").fill("localhost");
        field(page, "Models").fill("llama-*");
        button(page, "Save upstream").click();
        assertThat(field(page, "Base URL")).hasAccessibleDescription(Pattern.compile("Must be http://"));

        page.waitForLoadState();
        field(page, "Base URL").fill("http://127.0.0.1:1/v1");
        field(page, "Key").fill("very-secret");
        button(page, "Add alias").click();
        field(page, "Name that clients use").fill("small");
        field(page, "Name at the provider").fill("llama-8b");
        button(page, "Save upstream").click();
        assertThat(page.locator("tbody tr").last()).containsText("Stored");
        inspect(page, "upstreams");

        link(page, "local").click();
        assertThat(field(page, "Name at the provider")).hasValue("llama-8b");
        assertThat(page.content()).doesNotContain("very-secret");
        inspect(page, "upstream");
        button(page, "Save upstream").click();
        assertThat(page.locator("tbody tr").last()).containsText("Stored");
        assertThat(toolgate.bean(LiveSnapshot.class)
                        .get()
                        .upstreams()
                        .named("local:small")
                        .upstream()
                        .access()
                        .secrets())
                .contains("very-secret");

        button(page, "Delete local").click();
        button(page, "Delete").click();
        assertThat(page.getByRole(AriaRole.STATUS)).hasText("Deleted local.");
        assertThat(link(page, "local")).hasCount(0);
    }

    @Test
    void testShowsTheProvidersOwnAnswerWithoutTheKey() {
        try (var provider = new ScriptedProvider()) {
            provider.answers(Answer.json("{\"error\":{\"message\":\"<b>The key wrong-secret has expired</b>\"}}")
                    .withStatus(401));
            toolgate.apiPost(
                    "/api/upstreams",
                    "{name: tried, api: azure, base_url: '" + provider.url()
                            + "', api_key: wrong-secret, models: none}");
            page.navigate("/ui/upstreams");

            button(page, "Test tried").click();

            assertThat(page.locator("main"))
                    .containsText(Pattern.compile("401.*<b>The key .+ has expired", Pattern.DOTALL));
            assertThat(page.content()).doesNotContain("wrong-secret");
            assertThat(provider.last().header("api-key")).isEqualTo("wrong-secret");
            inspect(page, "upstream-test");
        } finally {
            RunningToolgate.send(toolgate.api("/api/upstreams/tried").DELETE());
        }
    }

    @Test
    void aNewUpstreamCannotTakeTheNameOfAnother() {
        page.navigate("/ui/upstreams/new");
        field(page, "Name").fill("openai");
        field(page, "Base URL").fill("http://127.0.0.1:1/v1");
        button(page, "Save upstream").click();

        assertThat(field(page, "Name")).hasAccessibleDescription("Another upstream has this name.");
    }

    @Test
    void aSaveOverSomeoneElsesIsRefusedUntilItIsMeant() {
        toolgate.apiPost("/api/upstreams", "{name: shared, base_url: 'http://127.0.0.1:1/first', models: none}");
        page.navigate("/ui/upstreams/shared/edit");
        toolgate.apiPost("/api/upstreams", "{name: shared, base_url: 'http://127.0.0.1:1/theirs', models: none}");
        field(page, "Base URL").fill("http://127.0.0.1:1/mine");
        button(page, "Save upstream").click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("Someone else changed");
        assertThat(toolgate.apiGet("/api/upstreams/shared").body()).contains("/theirs");

        button(page, "Replace theirs with mine").click();
        assertThat(page.locator("tbody")).containsText("/mine");
        RunningToolgate.send(toolgate.api("/api/upstreams/shared").DELETE());
    }
}
