package dev.toolgate.app.workbench.playground;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Origin;
import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class WhyTest extends BrowserTest {
    @Test
    void aCallIsExplainedByTheRevisionThatDecidedItAndThePlaygroundByTodays() {
        toolgate.configure("""
                policies:
                  - name: careful
                    rules:
                      - {id: reads, tool: 'read_*', action: allow}
                      - {id: often, tool: '*', when: [{calls_above: 50, within: 1h}], action: ask}
                      - {id: leak, tool: '*', when: [{param: command, contains: <b>}, {param: key, sensitive: true}], action: deny}
                    default: allow
                """);
        Snapshot snapshot = toolgate.bean(LiveSnapshot.class).get();
        String agent = "why-" + UUID.randomUUID();
        var context = new Context(
                "r", snapshot.revision(), "default", agent, true, "", Surface.LLM, "openai", "m", "m", "", "");
        var call = new ToolCall(
                Tool.function("<i>bash"),
                Arguments.of(Json.object().put("command", "echo <b>").put("key", "ghp_" + "q7Lm2Xv9T".repeat(4))));
        toolgate.bean(EventSink.class)
                .record(new CallEvent(
                        Instant.now(),
                        context,
                        Origin.CALL,
                        call,
                        snapshot.tenant("default").evaluator().decide(context.scope(false), call, Situation.NONE)))
                .join();
        String id = await().until(
                        () -> toolgate.apiGet("/api/events?agent=" + agent)
                                .json()
                                .at("/data/0/id")
                                .asText(),
                        found -> !found.isEmpty());
        toolgate.configure(
                "policies: [{name: today, rules: [{tool: '*', when: [{param: command, contains: ls}], action: deny}]}]");

        assertThat(toolgate.apiGet("/api/events/" + id + "/why").json().at("/trace/0/rules/2/conditions"))
                .hasToString("[\"true\",\"unknown\"]");
        page.navigate("/ui/calls/" + id);
        assertThat(page.locator(".why-rule .truth"))
                .hasText(new String[] {"false", "true", "unknown", "true", "true", "unknown"});
        assertThat(page.locator(".why-rule.decided")).containsText("contains <b>");
        assertThat(page.getByText("Secrets were masked in the record")).isVisible();
        inspect(page, "why");

        link(page, "Open in the playground").click();
        assertThat(field(page, "Tool")).hasValue("<i>bash");
        assertThat(page.locator(".why-rule .truth")).hasText(new String[] {"true", "false"});
        field(page, "Arguments").fill("{\"command\": ");
        button(page, "Judge the call").click();
        assertThat(page.locator(".why-rule.decided .truth")).hasText(new String[] {"true", "unknown"});
        inspect(page, "playground");
        link(page, "Policies").click();
        link(page, "Playground").click();
        assertThat(page.getByText("Try a call")).isVisible();
    }
}
