package dev.toolgate.app.policies.protection;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.app.workbench.replay.Traffic;
import dev.toolgate.testing.Call;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ProtectionPagesTest extends BrowserTest {
    @Test
    void twoClicksProtectAnAgentWhoseFirstCallIsThenShown() {
        try (var traffic = new Traffic()) {
            traffic.configure("[]");
            traffic.calls(Call.bash("rm -fr ~/photos"));
            page.navigate("/ui/overview");
            assertThat(field(page, "Am I protected?")).containsText("5 risks are open");
            assertThat(page.locator("main .success, main .allowed")).hasCount(0);
            assertThat(page.locator(".nav-entry")).hasCount(8);
            inspect(page, "unprotected");

            page.navigate("/ui/connect");
            link(page, "Protect my agents").click();
            assertThat(field(page, "What they would have blocked")).containsText("rm -fr ~/photos");
            inspect(page, "recommended");
            button(page, "Enforce these policies").click();
            assertThat(page.locator(".risks > .success")).hasCount(5);

            assertThat(traffic.calls(Call.bash("git push -f"))).contains("could destroy work");
            assertThat(page.locator("#traffic"))
                    .containsText(Pattern.compile(traffic.agent + "[\\s\\S]*Blocked[\\s\\S]*git push -f"));
            inspect(page, "connect");
        }
    }

    @Test
    void fourClicksForbidAForcePushAndTheEditorShowsWhatItMatches() {
        try (var traffic = new Traffic()) {
            traffic.configure("[]");
            traffic.calls(Call.bash("git push origin +" + traffic.agent));
            page.navigate("/ui/overview");

            link(page, "Policies").click();
            link(page, "New policy").click();
            button(page, "force-pushes").click();
            assertThat(field(page, "Recorded calls that match")).containsText("+" + traffic.agent);
            inspect(page, "policy-by-intent");
            button(page, "Save policy").click();

            assertThat(page.locator(".fired")).hasText("No call in 7 days");
            assertThat(traffic.calls(new Call("exec_command", "{\"cmd\": \"git push -f\"}")))
                    .contains("denied by rule");
            page.reload();
            link(page, "1 call in 7 days").click();
            assertThat(page.locator("tbody tr")).containsText("git push -f");
        }
    }

    @Test
    void aNewShadowPolicyShowsItsPastAndARuleThatMatchesNothingSaysSo() {
        try (var traffic = new Traffic()) {
            traffic.configure("[]");
            traffic.calls(Call.bash(traffic.agent + " --now"));
            page.navigate("/ui/policies/new");
            button(page, "runs a command").click();
            field(page, "Value").fill(traffic.agent + "x");
            assertThat(field(page, "Recorded calls that match")).containsText("None of the newest");
            field(page, "Value").fill(traffic.agent);
            page.locator("input[name=mode][value=SHADOW]").check();
            button(page, "Save policy").click();

            assertThat(field(page, "forbidden-commands")).containsText(Pattern.compile("Newly blocked\\s+1"));
        }
    }
}
