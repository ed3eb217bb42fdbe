package dev.toolgate.app.workbench.replay;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.testing.Call;
import org.junit.jupiter.api.Test;

class WholeLoopTest extends BrowserTest {
    @Test
    void aBlockedCallIsUnderstoodReplayedLetThroughAndBlockedAgainByARollback() {
        try (var traffic = new Traffic()) {
            traffic.configure(
                    "[{name: careful-git, rules: [{id: force, tool: bash, when: [{param: command, contains: --force}], action: deny}]}]");
            Call push = Call.bash("git push --force-with-lease");
            assertThat(traffic.calls(push)).contains("denied by rule 'force'");
            JsonNode blocked =
                    toolgate.apiGet("/api/events?agent=" + traffic.agent).json().at("/data/0");

            page.navigate("/ui/calls?agent=" + traffic.agent);
            page.locator("tbody .row-link").click();
            assertThat(field(page, "Why")).containsText("--force");
            link(page, "careful-git").first().click();
            field(page, "Value").fill("--force origin main");
            button(page, "Replay").click();
            assertThat(page.locator("#replay-result .replay-group")
                            .filter(new Locator.FilterOptions().setHasText(traffic.agent)))
                    .containsText("no longer stopped by careful-git / force");
            assertThat(page.locator(".replay-headline")).not().containsText("blocked");
            inspect(page, "loop-replay");
            button(page, "Save policy").click();
            page.waitForURL("**/policies");
            assertThat(traffic.calls(push)).contains("--force-with-lease").doesNotContain("denied");

            link(page, "History").first().click();
            link(page, "Revision " + blocked.path("revision")).click();
            button(page, "Roll back to this").click();
            page.waitForResponse("**/rollback", () -> button(page, "Roll back").click());
            assertThat(traffic.calls(push)).contains("denied by rule 'force'");
        }
    }
}
