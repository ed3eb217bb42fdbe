package dev.toolgate.app.calls.overview;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.options.Cookie;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OverviewTest extends BrowserTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";
    private final ScriptedProvider provider = new ScriptedProvider();
    private final String tenant = "t-" + UUID.randomUUID().toString().substring(0, 8);
    private String key;

    @BeforeEach
    void makeATenant() {
        assertThat(toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}")
                        .status())
                .isEqualTo(201);
        toolgate.configure(
                "upstreams: [{name: figures, base_url: '%s/v1', models: none, api_key: k}]".formatted(provider.url()));
        var imported = toolgate.apiPost("/api/import?tenant=" + tenant, """
                {"policies": [
                  {"name": "careful", "rules": [
                    {"id": "no-force", "tool": "bash", "when": [{"param": "command", "contains": "--force"}], "action": "deny"},
                    {"id": "no-web", "tool": "web_fetch", "action": "deny"}]},
                  {"name": "trial", "mode": "shadow", "rules": [{"id": "no-writes", "tool": "write_file", "action": "deny"}]}]}""");
        assertThat(imported.status()).as(imported.body()).isEqualTo(200);
        key = toolgate.apiPost("/api/agents?tenant=" + tenant, "{\"name\": \"coder\"}")
                .json()
                .path("key")
                .asText();
        page.context().addCookies(List.of(new Cookie("toolgate_tenant", tenant).setUrl(toolgate.adminUrl() + "/ui/")));
    }

    @AfterEach
    void stopProvider() {
        provider.close();
    }

    @Test
    void theOverviewFillsAsCallsArriveAndEachFigureLeadsToItsCalls() {
        page.navigate("/ui/overview");
        assertThat(page.getByText("No traffic yet")).isVisible();
        traffic();
        assertThat(page.locator(".tiles strong")).hasText(new String[] {"3", "1", "1", "1"});
        assertThat(field(page, "Top tools")).containsText(MARKUP);
        assertThat(field(page, "Top rules")).containsText("trial / no-writes");
        assertThat(page.locator("#outcomes canvas")).isVisible();
        inspect(page, "overview");

        link(page, "careful / no-force").click();
        assertThat(page.locator("main")).containsText("git push --force");
        assertThat(page.locator("main")).not().containsText("npm test");

        link(page, "Calls").first().click();
        link(page, "Tools").click();
        link(page, "Stripped").click();
        assertThat(page.locator("tbody tr").first()).containsText("web_fetch");
        inspect(page, "tools");
        field(page, "Part of a name").fill("BAS");
        button(page, "Search").click();
        assertThat(page.locator("tbody tr")).hasCount(1);
        link(page, "bash").click();
        assertThat(page.locator("main")).containsText("npm test");
    }

    @Test
    void theApiCountsEachCallOnceInEveryRange() {
        traffic();
        traffic();
        await().untilAsserted(() -> assertThat(
                        get("overview?range=1h").path("totals").toString())
                .contains("\"allowed\":6", "\"blocked\":2", "\"shadowed\":2", "\"stripped\":2", "\"calls\":10"));
        Instant now = Instant.now();
        for (String range :
                List.of("range=24h", "range=30d", "from=2020-01-01", "from=" + now.minusSeconds(50) + "&to=" + now)) {
            JsonNode summary = get("overview?" + range);
            assertThat(summary.at("/totals/calls").asInt()).as(range).isEqualTo(10);
            assertThat(summary.at("/tools/0/calls").asInt()).as(range).isEqualTo(6);
            assertThat(summary.at("/agents/0/calls").asInt()).as(range).isEqualTo(10);
        }
        assertThat(get("overview?to=2020-01-01").path("tools")).isEmpty();
        assertThat(get("tools?sort=stripped").at("/data/0/name").asText()).isEqualTo("web_fetch");
        assertThat(get("tools?q=%25").path("total").asInt()).isZero();
        assertThat(toolgate.apiGet("/api/overview?range=year").status()).isEqualTo(400);
        assertThat(toolgate.apiGet("/api/tools?sort=size").status()).isEqualTo(400);
    }

    private JsonNode get(String route) {
        var reply = toolgate.apiGet("/api/" + route + "&tenant=" + tenant);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return reply.json();
    }

    private void traffic() {
        provider.answers(Dialects.CHAT.reply(
                false,
                "On it.",
                Call.bash("git push --force"),
                Call.bash("npm test"),
                Call.bash("ls"),
                new Call("write_file", "{}"),
                new Call(MARKUP, "{}")));
        String request = Dialects.CHAT
                .request(false, "bash", "web_fetch")
                .put("model", "figures:" + Dialect.MODEL)
                .toString();
        var reply =
                RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + Dialects.CHAT.path(false)))
                        .header("Content-Type", "application/json")
                        .header("Authorization", "Bearer " + key)
                        .POST(HttpRequest.BodyPublishers.ofString(request)));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }
}
