package dev.toolgate.app.tenants;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Page;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Origin;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TenantPagesTest extends BrowserTest {
    private final String tenant = "lab-" + UUID.randomUUID().toString().substring(0, 8);

    @AfterEach
    void clear() {
        RunningToolgate.send(RunningToolgate.get().api("/api/tenants/" + tenant).DELETE());
    }

    @Test
    void aTenantIsMadeObservedAndDeleted() {
        page.navigate("/ui/tenants");
        field(page, "Name").fill(tenant);
        button(page, "Create tenant").click();
        link(page, tenant).click();
        field(page, "Observe only").check();
        field(page, "Model calls").selectOption("DENY");
        field(page, "Seconds to wait for an approval").fill("-1");
        button(page, "Save tenant").click();
        assertThat(page.locator(".field-error")).hasText("Enter 0 to 3600.");
        inspect(page, "tenant");
        field(page, "Seconds to wait for an approval").fill("9");
        button(page, "Save tenant").click();
        page.getByText("Saved " + tenant).waitFor();
        assertThat(toolgate.apiGet("/api/tenants/" + tenant).body())
                .contains("\"observe\":true", "\"llm\":\"deny\"", "\"ask_timeout_seconds\":9");

        switchTo(page, tenant);
        page.getByText("is only observed").waitFor();
        page.locator(".switcher summary").click();
        inspect(page, "tenants");
        button(page, "Delete " + tenant).click();
        button(page, "Delete").click();
        assertThat(page.locator("body")).hasAttribute("data-tenant", "default");
    }

    @Test
    void aFormSavesIntoTheTenantThatItWasOpenedUnder() {
        toolgate.apiPost("/api/tenants", "name: " + tenant);
        page.navigate("/ui/agents");
        switchTo(page, tenant);
        page.navigate("/ui/agents/new");
        Page other = page.context().newPage();
        other.navigate("/ui/agents");
        switchTo(other, "default");

        field(page, "Name").fill("two-tabs");
        button(page, "Create agent").click();
        page.locator("#new-key").waitFor();
        assertThat(toolgate.apiGet("/api/agents?tenant=" + tenant).body()).contains("two-tabs");
        assertThat(toolgate.apiGet("/api/agents").body()).doesNotContain("two-tabs");
    }

    @Test
    void pagesShowATenantsThingsUnderItAlone() {
        String query = "?tenant=" + tenant;
        toolgate.apiPost("/api/tenants", "name: " + tenant);
        String agent = toolgate.apiPost("/api/agents" + query, "name: private-agent")
                .json()
                .path("id")
                .asText();
        String policy = toolgate.apiPost("/api/policies" + query, "name: private-policy")
                .json()
                .path("id")
                .asText();
        toolgate.bean(EventSink.class)
                .record(new CallEvent(
                        Instant.now(),
                        new Context(
                                "req",
                                1,
                                tenant,
                                "private-caller",
                                false,
                                "talk",
                                Surface.LLM,
                                "openai",
                                "small",
                                "small",
                                "",
                                ""),
                        Origin.XML,
                        new ToolCall(new Tool("bash", null, "function"), Arguments.parse("{}")),
                        new Decision(Verdict.DENY, null, null, "No.", null, Decision.Cause.RULE)))
                .join();
        String call = await().until(
                        () -> toolgate.apiGet("/api/events" + query)
                                .json()
                                .at("/data/0/id")
                                .asText(),
                        id -> !id.isEmpty());
        Map<String, String> ids = Map.of("/ui/agents", agent, "/ui/policies", policy, "/ui/calls", call);

        ids.forEach((list, id) -> {
            assertThat(page.request().get(list).text()).doesNotContain("private-");
            assertThat(page.request().get(list + "/" + id).status()).isEqualTo(404);
        });
        page.navigate("/ui/agents");
        switchTo(page, tenant);
        assertThat(page.locator("tr:has-text('private-caller')")).containsText("Unverified");
        ids.forEach((list, id) -> {
            assertThat(page.request().get(list).text()).contains("private-");
            assertThat(page.request().get(list + "/" + id).text()).contains("private-");
        });
    }

    private static void switchTo(Page on, String name) {
        on.waitForLoadState();
        on.locator(".switcher summary").click();
        button(on, name).click();
        assertThat(on.locator("body")).hasAttribute("data-tenant", name);
        on.waitForLoadState();
    }
}
