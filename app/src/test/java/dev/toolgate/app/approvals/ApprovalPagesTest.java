package dev.toolgate.app.approvals;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.ScriptedProvider;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ApprovalPagesTest extends BrowserTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @Test
    void anOperatorSeesCallsArriveAndDecidesThem() {
        try (var tenant = new AskingTenant();
                var slack = new ScriptedProvider()) {
            slack.script(request -> Answer.json("{}"));
            tenant.waitSeconds(300);
            page.context()
                    .addCookies(List.of(new com.microsoft.playwright.options.Cookie("toolgate_tenant", tenant.name)
                            .setUrl(toolgate.adminUrl() + "/ui/")));
            page.navigate("/ui/approvals");
            assertThat(page.locator("#inbox")).containsText("Nothing waits for you");
            field(page, "URL").fill("not a url");
            button(page, "Save webhook").click();
            assertThat(page.locator(".field-error")).containsText("http or https");
            field(page, "URL").fill(slack.url() + "/hidden-path");
            button(page, "Save webhook").click();
            button(page, "Send a test").click();
            assertThat(page.getByRole(AriaRole.STATUS)).hasText("The test message was delivered.");
            assertThat(page.content()).doesNotContain("hidden-path");

            tenant.chat(new Call("read", "{\"path\": \"plan.md\"}")).join();
            await().until(() ->
                    toolgate.apiGet(tenant.path("/api/events")).body().contains("plan.md"));
            var reply = tenant.chat(
                    new Call("bash" + MARKUP, Json.object().put(MARKUP, MARKUP).toString()), Call.bash("make deploy"));
            assertThat(page.locator("#approval-count")).hasText("2");
            assertThat(page).hasTitle("(2) Approvals · Toolgate");
            assertThat(page.getByRole(AriaRole.TIMER).first()).hasText(Pattern.compile("[45]:\\d\\d left"));
            assertThat(page.locator(".approval .call-lines").first()).containsText("plan.md");
            assertThat(page.locator(".approval h2").first()).hasText("bash" + MARKUP);
            assertThat(page.locator(".approval pre").first()).hasText(MARKUP);
            button(page, "Deny").first().click();
            assertThat(page.locator("#inbox td").first()).hasText("bash" + MARKUP);
            assertThat(page.locator("main img")).hasCount(0);
            inspect(page, "approvals");

            button(page, "Approve").click();
            assertThat(reply.join()).contains("make deploy", "denied by admin");
            assertThat(page.locator("#approval-count")).isHidden();

            page.navigate("/ui/agents");
            page.evaluate(
                    "() => { window.Notification = class { static permission = 'granted'; constructor(title, {body}) { document.body.dataset.notified = body; } } }");
            tenant.waitSeconds(0);
            tenant.chat(Call.bash("make clean")).join();
            assertThat(page.locator("#approval-count")).hasText("1");
            assertThat(page.locator("body")).hasAttribute("data-notified", "A call waits for your approval.");

            String id = tenant.inbox().get(0).get("id").asText();
            await().until(() -> slack.last().body().contains("/ui/approvals/" + id + "?_tenant=" + tenant.name));
            page.context().clearCookies(new BrowserContext.ClearCookiesOptions().setName("toolgate_tenant"));
            page.navigate("/ui/approvals/" + id + "?_tenant=" + tenant.name);
            assertThat(page.locator(".approval:target")).containsText("make clean");
            button(page, "Approve").click();
            assertThat(page.getByRole(AriaRole.STATUS)).containsText("next try");
            assertThat(tenant.chat(new Call(
                                    "bash", "{\"command\": \"make clean\", \"description\": \"In other words\"}"))
                            .join())
                    .contains("In other words");
        }
    }
}
