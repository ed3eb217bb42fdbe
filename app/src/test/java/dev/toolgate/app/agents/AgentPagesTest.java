package dev.toolgate.app.agents;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.web.BrowserTest;
import org.junit.jupiter.api.Test;

class AgentPagesTest extends BrowserTest {
    @Test
    void anAgentIsMadeRotatedObservedAndDeleted() {
        page.navigate("/ui/agents/new");
        button(page, "Create agent").click();
        assertThat(page.locator(".field-error")).containsText("needs a name");
        field(page, "Name").fill("<b>night</b> shift");
        button(page, "Create agent").click();
        String key = page.locator("#new-key pre").first().textContent();
        assertThat(page.locator("#panel-0")).containsText(key);
        assertThat(works(key)).isTrue();
        inspect(page, "agent-key");

        page.reload();
        assertThat(page.locator("h1")).hasText("<b>night</b> shift");
        assertThat(page.content()).doesNotContain(key);
        button(page, "Add key").click();
        String second = page.locator("#new-key pre").first().textContent();
        page.waitForLoadState();
        button(page, "Revoke " + key.substring(0, 9)).click();
        button(page, "Revoke").click();
        page.getByText("Revoked the key.").waitFor();
        assertThat(works(key)).isFalse();
        assertThat(works(second)).isTrue();

        field(page, "Observe only").check();
        button(page, "Save agent").click();
        assertThat(page.locator("tr:has-text('night')")).containsText("Observed");
        inspect(page, "agents");
        button(page, "Delete <b>night</b> shift").click();
        button(page, "Delete").click();
        page.getByText("Deleted <b>night").waitFor();
        assertThat(works(second)).isFalse();
    }

    private boolean works(String key) {
        return toolgate.bean(LiveSnapshot.class).get().agents().withKey(key) != null;
    }
}
