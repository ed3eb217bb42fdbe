package dev.toolgate.app.transfer.history;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.web.BrowserTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HistoryTest extends BrowserTest {
    private static final String TESTED = """
            policies:
              - name: <i>shell</i>
                rules:
                  - {id: no-rm, tool: bash, when: [{param: command, contains: rm -rf}], action: deny}
                  - {id: twice, tool: bash, when: [{param: command, contains: rm -rf /}], action: deny}
                tests: [{tool: bash, arguments: {command: rm -rf build}, expect: deny}]
              - {name: open, mode: 'off', priority: 9, default: allow}
            """;

    @AfterEach
    void leaveNoTestsBehind() {
        toolgate.configure("{}");
    }

    private JsonNode newest() {
        return toolgate.apiGet("/api/history?limit=1").json().at("/data/0");
    }

    @Test
    void aRefusedChangeLeavesNoRevisionAndARollbackMakesOne() {
        toolgate.configure(TESTED);
        long good = newest().get("revision").asLong();
        String export = toolgate.apiGet("/api/export").body();
        var refused = toolgate.apiPost("/api/import", "policies: [{name: above, priority: 1, default: allow}]");
        assertThat(refused.status()).isEqualTo(400);
        assertThat(refused.body()).contains("<i>shell</i>", "'bash' expects deny", "the default of policy 'above'");
        assertThat(newest().get("revision").asLong()).isEqualTo(good);

        toolgate.configure("{defaults: {mcp: allow}, verifier: {frequency: 3}}");
        assertThat(toolgate.apiPost("/api/history/" + good + "/rollback", "").body())
                .contains("'twice'");
        assertThat(toolgate.apiGet("/api/export").body()).isEqualTo(export);
        assertThat(newest().get("changes").toString()).contains("restored");
        assertThat(toolgate.apiGet("/api/history/" + good)
                        .json()
                        .get("document")
                        .asText())
                .isEqualTo(export);
        assertThat(toolgate.apiGet("/api/history?policy=above-all").json().get("data"))
                .isEmpty();
        assertThat(toolgate.apiPost("/api/history/0/rollback", "").status()).isEqualTo(404);
    }

    @Test
    void aFailingTestRefusesAClickAndASaveAndASaveCanBeUndone() {
        toolgate.configure(TESTED);
        page.navigate("/ui/policies");
        button(page, "Enforce").first().click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("Not saved. Test 1 of policy '<i>shell</i>' fails");
        assertThat(page.locator(".warnings")).containsText("'twice'");
        inspect(page, "policies-warned");

        link(page, "<i>shell</i>").click();
        button(page, "Add test").click();
        field(page, "A call of").nth(1).fill("deploy");
        button(page, "Save policy").click();
        assertThat(page.locator(".saved-test .field-error"))
                .hasText("This test expects deny, but gets allow from the defaults.");
        assertThat(field(page, "A call of").nth(1)).hasValue("deploy");
        inspect(page, "policy-tests");
        field(page, "Must be").nth(1).selectOption("ALLOW");
        button(page, "Remove test 1").click();
        assertThat(page.locator(".saved-test")).hasCount(1);
        button(page, "Save policy").click();
        assertThat(page.getByText("Saved <i>shell</i>.")).containsText("can never match");

        link(page, "History of <i>shell</i>").click();
        inspect(page, "history");
        page.locator(".row-link").first().click();
        assertThat(page.locator("ins").first()).containsText("deploy");
        link(page, "Undo…").click();
        inspect(page, "revision");
        button(page, "Roll back to this").click();
        button(page, "Roll back").click();
        assertThat(page.getByText("Rolled back to revision")).isVisible();
        assertThat(toolgate.apiGet("/api/export").body())
                .contains("rm -rf build")
                .doesNotContain("deploy");
    }
}
