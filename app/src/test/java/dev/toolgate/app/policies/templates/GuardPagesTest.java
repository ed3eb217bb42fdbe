package dev.toolgate.app.policies.templates;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.guard.shell.CommandKind;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GuardPagesTest extends BrowserTest {
    @BeforeEach
    void startEmpty() {
        toolgate.configure("{}");
        page.navigate("/ui/policies");
    }

    @Test
    void aTemplateTakesARootAndStartsInShadowMode() {
        inspect(page, "templates");
        page.getByText("Stay in the project").click();
        field(page, "Project folder").fill("app");
        button(page, "Add in shadow mode").click();
        assertThat(field(page, "Project folder")).hasAttribute("aria-invalid", "true");
        assertThat(field(page, "Project folder")).hasValue("app");
        inspect(page, "template");

        field(page, "Project folder").fill("/srv/app");
        button(page, "Add in shadow mode").click();
        assertThat(page.locator("h1")).hasText("Shadow");
        link(page, "All policies").click();
        assertThat(button(page, "Shadow")).hasAttribute("aria-pressed", "true");
        assertThat(page.getByRole(AriaRole.ARTICLE)).containsText("when a path it touches is outside /srv/app, /tmp");
        assertThat(toolgate.apiGet("/api/export").body()).contains("tests:").doesNotContain("/home/me");
    }

    @Test
    void aGuardStartsWithEveryKindAndNeedsOne() {
        page.navigate("/ui/policies/new");
        field(page, "Name").fill("careful");
        field(page, "Tools").fill("bash");
        button(page, "Add condition").click();
        field(page, "Argument").fill("command");
        field(page, "Test").selectOption("DANGEROUS_COMMAND");
        Locator checked = page.locator(".kinds :checked");
        assertThat(checked).hasCount(CommandKind.values().length);
        for (Locator box : page.locator("[aria-label=Kinds] [type=checkbox]").all()) box.uncheck();
        button(page, "Save policy").click();
        assertThat(page.locator("[aria-label=Kinds]")).containsText("Choose at least one kind.");

        field(page, "mass kills").check();
        inspect(page, "guard-kinds");
        button(page, "Save policy").click();
        assertThat(page.getByRole(AriaRole.ARTICLE))
                .containsText("Deny bash when command is a dangerous command (mass kills)");
    }
}
