package dev.toolgate.app.policies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.app.workbench.replay.Traffic;
import dev.toolgate.policy.Action;
import dev.toolgate.testing.Call;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Kinds, facts and slips, through the pages and the proxy. */
class KindsAndFactsTest extends BrowserTest {
    @Test
    void aRuleOnCommandsIsWrittenWithAWordOnItsSlipAndACallsPageSaysWhatItDoes() {
        try (Traffic traffic = new Traffic()) {
            traffic.configure("[]");
            page.navigate("/ui/policies/new");
            field(page, "Name").fill("no-push");
            button(page, "Add condition").click();
            field(page, "What it looks at").selectOption("COMMANDS");
            PlaywrightAssertions.assertThat(field(page, "Test")).hasValue("STARTS_WITH");
            field(page, "Value").fill("git push*");
            PlaywrightAssertions.assertThat(page.locator(".field-warning")).containsText("Write 'git push'");
            inspect(page, "rule-slip");
            field(page, "Value").fill("git push");
            button(page, "Save policy").click();
            page.getByText("any call when a command starts with git push").waitFor();

            assertThat(traffic.calls(Call.bash("cd lib && git -C . push > log.txt")))
                    .contains("denied by rule 'deny-commands'");
            page.navigate("/ui/calls/"
                    + toolgate.apiGet("/api/events?agent=" + traffic.agent)
                            .json()
                            .at("/data/0/id")
                            .asText());
            PlaywrightAssertions.assertThat(page.locator(".doings")).containsText(new String[] {"git push"});
            assertThat(page.locator(".doings").innerText()).contains("shell", "lib/log.txt");
            inspect(page, "call-facts");
        }
    }

    @Test
    void anOperatorGivesAnUnlistedToolItsKind() {
        try (Traffic traffic = new Traffic()) {
            traffic.configure("[{name: offline, rules: [{kind: web, action: deny}]}]");
            Call crawl = new Call("crawl_site", "{}");
            assertThat(traffic.calls(crawl)).doesNotContain("denied");

            page.navigate("/ui/tools?q=crawl_site");
            field(page, "Kind of crawl_site").selectOption("WEB");
            button(page, "Set the kind of crawl_site").click();
            page.getByText("crawl_site is now of kind web.").waitFor();
            inspect(page, "tool-kinds");

            assertThat(traffic.calls(crawl)).contains("denied by rule 'deny-web'");
            assertThat(toolgate.apiGet("/api/export").body()).contains("tools:", "kind: web");
        }
    }

    @Test
    void anOlderTemplateOffersTheNewOneAndATestThatFailedBeforeHoldsNoSaveUp() throws IOException {
        toolgate.configure(new ClassPathResource("released/stay-in-project.yaml").getContentAsString(UTF_8));
        try {
            toolgate.bean(JdbcClient.class)
                    .sql(
                            "update policies set body = jsonb_set(body, '{tests,0,expect}', '\"allow\"') where name = 'stay-in-project'")
                    .update();
            toolgate.bean(JdbcClient.class)
                    .sql("update configuration_revision set revision = revision + 1")
                    .update();
            await().until(() -> toolgate.bean(LiveSnapshot.class)
                            .get()
                            .tenant("default")
                            .evaluator()
                            .ordered()
                            .get(0)
                            .tests()
                            .get(0)
                            .expect()
                    == Action.ALLOW);

            var saved =
                    toolgate.apiPost("/api/import", "policies: [{name: other, rules: [{tool: deploy, action: deny}]}]");
            assertThat(saved.status()).isEqualTo(200);
            assertThat(saved.body()).contains("Test 1 of policy 'stay-in-project' fails");

            page.navigate("/ui/policies");
            link(page, "Its template has a newer version").click();
            page.locator(".diff ins").first().waitFor();
            inspect(page, "newer-template");
            link(page, "Open it in the editor").click();
            button(page, "Save policy").click();
            page.getByText("Saved stay-in-project.").waitFor();
            assertThat(toolgate.apiGet("/api/export").body()).contains("outside-project", "/home/me/project");
        } finally {
            toolgate.configure("policies: []");
        }
    }
}
