package dev.toolgate.app.workbench.shadow;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Locator;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.app.workbench.replay.Traffic;
import dev.toolgate.testing.Call;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ShadowPagesTest extends BrowserTest {
    private final Traffic traffic = new Traffic();

    @AfterEach
    void stop() {
        traffic.close();
    }

    @Test
    void aShadowPolicyAndAShadowRuleAreEachEnforcedWithOneClick() {
        traffic.configure("""
                [{name: dry-run, mode: shadow, rules: [{tool: deploy, action: deny}]},
                 {name: git, rules: [{id: force, tool: bash, when: [{param: command, contains: --force}], action: shadow}]}]""");
        traffic.calls(
                new Call("deploy", "{\"to\": \"<b>prod</b>\"}"),
                Call.bash("git push --force"),
                Call.bash("git push --force origin"),
                Call.bash("ls"));
        JsonNode listed = toolgate.apiGet("/api/shadow").json().at("/data/0");
        assertThat(listed.path("would_block").asInt()).isEqualTo(1);
        assertThat(toolgate.apiPost("/api/shadow/" + listed.path("policy_id") + "/enforce?version=99", "")
                        .status())
                .isEqualTo(409);

        page.navigate("/ui/shadow");
        assertThat(field(page, "dry-run")).containsText("<b>prod</b>");
        assertThat(field(page, "git / force")).containsText("2 calls");
        inspect(page, "shadow");
        button(page, "Enforce dry-run").click();
        page.getByText("dry-run is now enforced.").waitFor();
        button(page, "Enforce git / force").click();
        page.getByText("Nothing is in shadow").waitFor();

        assertThat(traffic.calls(new Call("deploy", "{}"), Call.bash("git push --force")))
                .contains("rule 'deny-deploy'", "rule 'force'");
    }

    @Test
    void anAllowListCoversWhatTheAgentUsedAndIsReplayedBeforeItIsSaved() {
        traffic.configure(
                "[{name: shell, rules: [{id: rm, tool: bash, when: [{param: command, contains: rm -rf}], action: deny}]}]");
        traffic.calls(Call.bash("ls"), new Call("read_file", "{\"path\": \"<i>a</i>\"}"));
        page.navigate("/ui/shadow/allow-list?agent=" + traffic.agent);
        assertThat(field(page, "Tools")).hasValue("bash, read_file");

        field(page, "Name").fill("");
        button(page, "Replay").click();
        page.getByText("Give the policy a name.").waitFor();
        field(page, "Name").fill("known-tools");
        field(page, "Tools").fill("bash");
        button(page, "Replay").click();
        assertThat(page.locator("#replay-result .replay-group")
                        .filter(new Locator.FilterOptions().setHasText("known-tools / default")))
                .containsText("<i>a</i>");
        assertThat(page.locator("#replay-result")).containsText("replayed as if it were enforcing");
        inspect(page, "replay");
        assertThat(toolgate.apiGet("/api/export").body()).doesNotContain("known-tools");

        field(page, "Enforce").check();
        button(page, "Save policy").click();
        page.waitForURL("**/policies");
        assertThat(traffic.calls(Call.bash("rm -rf a"), new Call("deploy", "{}"), Call.bash("pwd")))
                .contains("rule 'rm'", "'deploy' denied by default", "pwd");
    }

    @Test
    void aStarInAToolsNameIsNoWildcardInTheAllowList() {
        traffic.configure("[]");
        traffic.calls(new Call("*", "{}"));
        ObjectNode draft = (ObjectNode)
                toolgate.apiGet("/api/shadow/allow-list?agent=" + traffic.agent).json();
        traffic.configure("[" + draft.put("mode", "enforce") + "]");

        assertThat(traffic.calls(new Call("*", "{}"), new Call("deploy", "{}")))
                .contains("'deploy' denied")
                .doesNotContain("'*' denied");
    }
}
