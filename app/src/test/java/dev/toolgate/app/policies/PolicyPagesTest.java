package dev.toolgate.app.policies;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.web.BrowserTest;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PolicyPagesTest extends BrowserTest {
    private static final String SIMPLE = """
            policies:
              - name: careful-shell
                rules:
                  - {id: no-rm, tool: bash, when: [{param: command, contains: rm -rf}], action: deny}
                  - {id: reads, tool: read_*, action: allow}
            """;

    @Test
    void savingAnImportedPolicyUnchangedLosesNothing() {
        toolgate.configure("""
                policies:
                  - name: <b>everything</b>
                    mode: shadow
                    priority: -3
                    applies_to: {models: [gpt-*, {regex: 'o\\d{1,2}'}, late], agents: {glob: Junior, case_sensitive: true}, servers: [], surface: llm}
                    rules:
                      - id: texts
                        tool: [bash, 'a,b', ' padded ', {search: ^exec}]
                        type: custom
                        when:
                          - {param: command, contains: "one\\r\\ntwo "}
                          - {param: '*', contains: '"quoted" <i>', not: true}
                          - {param: 'to[]', matches: ['*@example.com', {regex: x+, case_sensitive: true}], every: true, not: true}
                        action: ask
                      - id: values
                        tool: '*'
                        when:
                          - {param: a, equals: '500'}
                          - {param: b, equals: {deep: [1.10, true]}}
                          - {param: c, equals: ''}
                          - {param: d, greater_than: 0.5, every: true}
                          - {param: e, less_than: 100}
                          - {param: f, exists: false}
                          - {param: h, dangerous_command: [fork_bomb, git_data_loss]}
                          - {param: i, path_outside: ['/srv/a, b', '~/notes']}
                          - {param: j, sensitive: true}
                          - {param: g, exists: true, not: true}
                          - {calls_above: 50, within: 90m, not: true}
                        action: next
                    default: deny
                    definitions: keep
                    on_block: retry
                    message: "\\nNo {tool_name}.\\n</textarea>"
                    tests:
                      - {tool: read, arguments: {a: [1.10, "x\\ny"]}, agent: Junior, model: late, expect: allow}
                """);
        String before = toolgate.apiGet("/api/export").body();
        openEditor(page, "<b>everything</b>");
        inspect(page, "policy-full");

        button(page, "Add rule").click();
        rule(3).getByLabel("Remove rule").click();
        assertThat(rule(3)).hasCount(0);
        button(page, "Save policy").click();

        assertThat(page.getByRole(AriaRole.STATUS)).containsText("Saved <b>everything</b>");
        assertThat(toolgate.apiGet("/api/export").body()).isEqualTo(before);
    }

    @Test
    void aRefusedFormKeepsItsTypingAndMarksEachField() {
        toolgate.configure(SIMPLE);
        page.navigate("/ui/policies/new");
        field(page, "Name").fill("careful-shell");
        button(page, "Add condition").click();
        field(page, "Argument").fill("amount");
        field(page, "Test").selectOption("GREATER_THAN");
        page.getByPlaceholder("a number").fill("plenty");
        button(page, "Save policy").click();

        assertThat(field(page, "Tools"))
                .hasAccessibleDescription("Choose what the call does, or name a tool: * for all of them.");
        assertThat(field(page, "Value")).hasAccessibleDescription("Enter a number.");
        assertThat(field(page, "Value")).hasValue("plenty");
        inspect(page, "policy-errors");

        field(page, "Tools").fill("pay");
        field(page, "Value").fill("500");
        field(page, "Value").press("Enter");
        assertThat(field(page, "Name")).hasAccessibleDescription("Another policy is named 'careful-shell'.");
        assertThat(field(page, "Argument")).hasValue("amount");
    }

    @Test
    void rulesAreReorderedAndTheFocusFollows() {
        toolgate.configure(SIMPLE);
        openEditor(page, "careful-shell");
        rule(1).getByLabel("Move down").click();
        assertThat(field(page, "Tools").last()).hasValue("bash");
        assertThat(field(page, "Tools").last()).isFocused();
        button(page, "Save policy").click();

        assertThat(page.locator(".sentence"))
                .hasText(new String[] {"Allow read_*", "Deny bash when command contains rm -rf"});
    }

    @Test
    void aPolicyOfHundredsOfRulesCanBeSaved() {
        toolgate.configure("policies:\n- name: large\n  rules:\n"
                + "  - {tool: bash, when: [{param: command, contains: x}], action: deny}\n".repeat(200));
        openEditor(page, "large");
        page.locator("#priority").press("Enter");

        assertThat(page.locator(".sentence")).hasCount(200);
    }

    @Test
    void twoOperatorsDoNotOverwriteEachOther() {
        toolgate.configure(SIMPLE);
        Page other = signIn(visitor());
        openEditor(page, "careful-shell");
        openEditor(other, "careful-shell");
        field(other, "Value").fill("theirs");
        button(other, "Save policy").click();
        assertThat(other.getByRole(AriaRole.STATUS)).containsText("Saved");

        field(page, "Value").fill("mine");
        button(page, "Save policy").click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("Someone else changed this policy");
        assertThat(page.locator(".sentence").first()).containsText("theirs");
        assertThat(field(page, "Value")).hasValue("mine");
        assertThat(toolgate.apiGet("/api/export").body()).contains("theirs").doesNotContain("contains: mine");
        inspect(page, "policy-conflict");

        button(page, "Replace theirs with mine").click();
        assertThat(page.locator(".sentence").first()).hasText("Deny bash when command contains mine");
    }

    @Test
    void typingOutlivesTheDeletionOfItsPolicy() {
        toolgate.configure(SIMPLE);
        openEditor(page, "careful-shell");
        toolgate.configure("policies: []");
        button(page, "Save policy").click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("Someone deleted this policy");

        button(page, "Save policy").click();
        assertThat(page.locator(".sentence")).hasCount(2);
    }

    @Test
    void theListSwitchesModesAndDeletesOnlyOnceConfirmed() {
        toolgate.configure(SIMPLE + """
                  - name: juniors
                    priority: 10
                    applies_to: {agents: junior-*, models: gpt-*}
                    rules:
                      - {id: mail, tool: send_email, when: [{param: 'to[]', matches: '*@example.com', every: true}], action: allow}
                    default: deny
                """);
        page.navigate("/ui/policies");
        button(page, "Shadow").last().click();
        assertThat(button(page, "Shadow").last()).hasAttribute("aria-pressed", "true");
        String call = "{\"tool\": \"bash\", \"arguments\": {\"command\": \"rm -rf x\"}}";
        assertThat(toolgate.apiPost("/api/evaluate", call)
                        .json()
                        .path("decision")
                        .asText())
                .isEqualTo("shadow");
        inspect(page, "policies");

        button(page, "Delete juniors").click();
        inspect(page, "confirm");
        button(page, "Cancel").click();
        button(page, "Delete careful-shell").click();
        button(page, "Delete").click();
        assertThat(page.locator("article h2")).hasText(new String[] {"juniors"});
    }

    private Locator rule(int number) {
        return field(page, "Rule " + number);
    }

    private static void openEditor(Page on, String name) {
        on.navigate("/ui/policies");
        link(on, name).click();
        on.waitForURL(Pattern.compile("/policies/\\d+$"));
    }
}
