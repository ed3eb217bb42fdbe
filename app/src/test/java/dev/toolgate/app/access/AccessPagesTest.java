package dev.toolgate.app.access;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.toolgate.app.web.BrowserTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AccessPagesTest extends BrowserTest {
    @BeforeEach
    @AfterEach
    void startAlone() {
        Team.disband();
    }

    @Test
    void anAdminMakesAnOperatorWhoIsOfferedOnlyWhatTheRoleAllows() {
        toolgate.configure("policies: [{name: careful, rules: [{tool: bash, action: deny}]}]");
        page.navigate("/ui/operators");
        field(page, "Name").fill("ann");
        button(page, "Create operator").click();
        String temporary = page.locator("#shown-once pre").innerText();
        inspect(page, "operators");

        Page ann = visitor();
        ann.navigate("/ui/login");
        field(ann, "Name").fill("ann");
        field(ann, "Password").fill(temporary);
        button(ann, "Sign in").click();
        field(ann, "Current password").fill(temporary);
        field(ann, "New password").fill("a password of her own");
        field(ann, "New password again").fill("a password of her own");
        inspect(ann, "password");
        button(ann, "Change password").click();
        assertThat(ann.locator("main")).containsText("Your password is changed");

        link(ann, "Policies").click();
        assertThat(button(ann, "Shadow")).isDisabled();
        assertThat(ann.locator("body").innerText())
                .contains("Viewer", "careful")
                .doesNotContain("New policy", "Operators", "Audit log");
        assertThat(button(ann, "Delete careful")).hasCount(0);
        link(ann, "Edit careful").click();
        field(ann, "Name").fill("renamed");
        button(ann, "Add test").click();
        button(ann, "Remove test 1").click();
        assertThat(button(ann, "Remove test 1")).hasCount(0);
        button(ann, "Replay").click();
        assertThat(ann.locator("#replay-result")).not().isEmpty();
        assertThat(toolgate.apiGet("/api/export").body()).contains("careful").doesNotContain("renamed");
        assertThat(button(ann, "Save policy")).hasCount(0);
        assertThat(ann.locator(".form-actions")).containsText("This needs the role editor.");

        page.getByLabel("Role of ann").getByText("Editor").click();
        assertThat(page.locator("main")).containsText("ann now has the role editor.");
        ann.reload();
        assertThat(button(ann, "Save policy")).isVisible();
        ann.navigate("/ui/approvals");
        assertThat(field(ann, "URL")).isDisabled();
        assertThat(button(ann, "Save webhook")).hasCount(0);
        assertThat(ann.navigate("/ui/audit").status()).isEqualTo(403);
        assertThat(ann.locator("main")).containsText("needs the role admin, and ann has the role editor");

        button(page, "Remove admin").click();
        button(page, "Remove").click();
        assertThat(page.locator("main")).containsText("admin is the last admin");
        link(page, "Admin keys").click();
        field(page, "Name").fill("ci");
        button(page, "Create key").click();
        String key = page.locator("#shown-once pre").innerText();
        assertThat(Team.api(key, "GET", "/api/policies", "").status()).isEqualTo(200);
        inspect(page, "admin-keys");
        button(page, "Revoke ci").click();
        button(page, "Revoke").click();
        assertThat(page.locator("main")).containsText("Revoked ci.");
        assertThat(Team.api(key, "GET", "/api/policies", "").status()).isEqualTo(401);

        link(page, "Audit log").click();
        assertThat(page.locator("table")).containsText("Changed the role of 'ann' from viewer to editor.");
        inspect(page, "audit");
        assertThat(page.content()
                        + Team.jdbc()
                                .sql("select encode(attribute_bytes, 'escape') from spring_session_attributes")
                                .query(String.class)
                                .list())
                .doesNotContain(key, temporary, "of her own");
        toolgate.configure("policies: []");
    }
}
