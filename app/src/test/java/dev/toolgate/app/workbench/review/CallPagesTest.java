package dev.toolgate.app.workbench.review;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.json.Json;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CallPagesTest extends BrowserTest {
    private final ScriptedProvider provider = new ScriptedProvider();
    private final String agent = "coder-" + UUID.randomUUID().toString().substring(0, 8);

    @AfterEach
    void stopProvider() {
        provider.close();
    }

    @Test
    void aRuleMadeInTheBrowserBlocksAStreamedCallWhichCanThenBeReviewed() {
        configure("[]");
        Page operator = signIn(visitor());
        link(operator, "Policies").click();
        operator.waitForURL("**/policies");
        inspect(operator, "policies-empty");
        link(operator, "New policy").click();
        operator.waitForURL("**/new");
        field(operator, "Name").fill("first-policy");
        field(operator, "Tools").fill("bash");
        button(operator, "Add condition").click();
        field(operator, "Argument").fill("command");
        field(operator, "Value").fill("rm -rf");
        inspect(operator, "policy-new");
        button(operator, "Save policy").click();
        assertThat(operator.locator(".sentence")).hasText("Deny bash when command contains rm -rf");
        link(operator, "Calls").click();
        operator.waitForURL("**/calls");

        String reply = stream(Call.bash("rm -rf build"), Call.bash("ls"));

        assertThat(reply).contains("Tool 'bash' denied by rule 'deny-bash'").doesNotContain("rm -");
        assertThat(rows(operator)).hasCount(1);
        rows(operator).getByText("rm -rf build").click();
        assertThat(operator.locator(".arguments pre")).hasText("rm -rf build");
        assertThat(field(operator, "Details")).containsText(agent);
        assertThat(field(operator, "Details")).containsText(Dialect.MODEL);
        assertThat(field(operator, "Decision")).containsText("Deny bash when command contains rm -rf");
        button(operator, "Leave note").waitFor();
        inspect(operator, "call");
        link(operator, "first-policy").click();
        assertThat(field(operator, "Value")).hasValue("rm -rf");
    }

    @Test
    void filtersLiveInTheUrl() {
        configure("""
                [{name: careful-shell, rules: [{tool: bash, when: [{param: command, contains: --force}], action: deny}]},
                 {name: trial, mode: shadow, rules: [{tool: write_file, action: deny}]}]""");
        stream(
                Call.bash("git push --force origin main"),
                Call.bash("npm test"),
                new Call("write_file", "{\"path\": \"notes.md\", \"lines\": [1, 2]}"));
        page.navigate("/ui/calls?agent=" + agent);
        field(page, "All").check();
        assertThat(rows(page)).hasCount(3);
        inspect(page, "calls");

        field(page, "Tool").fill("write_file");
        field(page, "Tool").press("Enter");
        assertThat(page).hasURL(toolgate.adminUrl() + "/ui/calls?outcome=all&tool=write_file&agent=" + agent);
        page.reload();
        assertThat(rows(page)).hasCount(1);
        link(page, "write_file").click();
        assertThat(field(page, "If it were enforced")).containsText("trial");
    }

    @Test
    void aClientGoesByItsNameInEveryVersionAndIsFoundByAPartOfIt() {
        configure("[]");
        String command = "echo " + agent;
        for (String version :
                List.of("claude-cli/2.1.9 (external, cli)", "claude-cli/2.2.0 (external, cli)", "OpenAI/Python 2.1.0"))
            stream("User-Agent", version, Call.bash(command));
        page.navigate("/ui/calls?outcome=all&q=" + agent);
        assertThat(rows(page)).hasCount(3);
        assertThat(rows(page).first()).containsText("OpenAI/Python");
        assertThat(rows(page).first()).not().containsText("2.1.0");

        page.reload();
        assertThat(page.locator("datalist option[value='Claude Code']")).hasCount(1);
        field(page, "Agent").fill("ude co");
        field(page, "Agent").press("Enter");
        assertThat(rows(page)).hasCount(2);
        page.setViewportSize(390, 844);
        assertThat(rows(page).first().locator(".phone-only time")).isVisible();
        page.navigate("/ui/calls?outcome=all&not_agent=Claude+Code&q=" + agent);
        assertThat(rows(page)).hasCount(1);
    }

    @Test
    void olderCallsAreAPageAway() {
        configure("[]");
        stream(IntStream.range(0, 53).mapToObj(n -> Call.bash("echo " + n)).toArray(Call[]::new));
        await().until(() -> toolgate.apiGet("/api/events?limit=100&agent=" + agent)
                        .json()
                        .path("data")
                        .size()
                == 53);
        page.navigate("/ui/calls?outcome=allowed&agent=" + agent);
        link(page, "Older").click();

        assertThat(rows(page)).hasCount(3);
    }

    @Test
    void aModelsTextStaysTextAndHidesNothing() {
        configure("[]");
        stream(new Call("<i>tool</i>", "{\"text\": \"<img src=x>" + Character.toString(0x202E) + "[[${7*7}]]\"}"));
        page.navigate("/ui/calls?outcome=all&agent=" + agent);
        link(page, "<i>tool</i>").click();

        assertThat(page.locator("h1")).hasText("<i>tool</i>");
        assertThat(page.locator(".arguments pre")).hasText("<img src=x><U+202E>[[${7*7}]]");
    }

    @Test
    void aFalseAlarmIsMarkedThenAllowedThenKeptAsATest() {
        configure(
                "[{name: careful, rules: [{tool: fetch, action: deny}, {id: no-rm, tool: bash, when: [{param: command, contains: rm}], action: deny}]}]");
        stream(Call.bash("rm -rf build"), Call.bash("rm -rf /"));
        page.navigate("/ui/calls?q=BUILD&agent=" + agent);
        link(page, "bash").click();
        field(page, "Note on this call").fill("Only the build folder");
        button(page, "False alarm").click();
        assertThat(field(page, "Review").locator(".badge")).hasText("False alarm");
        String call = page.url();

        link(page, "Allow this").click();
        field(page, "For how long").selectOption("An hour");
        field(page, "Why").fill("Only the build folder");
        assertThat(field(page, "What it would have changed")).containsText(Pattern.compile("Newly allowed\\s+1\\s"));
        inspect(page, "allow-this");
        assertThat(stream(Call.bash("rm -rf build"))).contains("denied by rule");
        button(page, "Save exception").click();
        assertThat(page.locator(".exception"))
                .containsText(Pattern.compile(
                        "by " + agent + ".*command is just rm -rf build,\\s+until .*\\s+Only the build folder"));
        assertThat(stream(Call.bash("rm -rf build"))).doesNotContain("denied by rule");
        assertThat(stream(Call.bash("rm -rf build /"))).contains("denied by rule");

        page.navigate(call);
        button(page, "Keep as a test").click();
        assertThat(page.getByText("Kept the call as a test of careful.")).isVisible();
        assertThat(toolgate.apiGet("/api/export").body()).contains("expect: allow");
        page.navigate("/ui/calls?agent=" + agent);
        field(page, "Mark").selectOption("false_alarm");
        assertThat(rows(page)).hasCount(1);
        configure("[]");
    }

    @Test
    void valuesAreExcludedAndTimesAreLocal() {
        configure("[]");
        stream(Call.bash("ls"), new Call("read", "{}"), new Call("write", "{}"));
        page.navigate("/ui/calls?outcome=all&not_tool=read&agent=" + agent);
        assertThat(rows(page)).hasCount(2);
        link(page, "write").press("ArrowRight");
        page.keyboard().press("ArrowRight");
        assertThat(link(page, "Exclude tool write")).isFocused();
        assertThat(rows(page).first().locator("a:not([tabindex='-1'])")).hasCount(1);
        page.keyboard().press("Enter");
        assertThat(rows(page)).hasCount(1);
        page.getByText("Between two times").click();
        field(page, "To").fill("2020-01-01T09:00");
        assertThat(rows(page)).hasCount(0);
        assertThat(page.url()).contains("to=2020-01-01T00", "not_tool=read&not_tool=write");
        page.reload();
        assertThat(field(page, "To")).hasValue("2020-01-01T09:00");
    }

    @Test
    void markupStaysTextOnEveryPageOfAReview() {
        String markup = "\"><img src=x>[[${7}]]";
        configure("[]");
        Call call = new Call(markup, Json.object().put("command", markup).toString());
        stream(call, call, Call.bash("npm test"));
        page.navigate("/ui/calls?outcome=all&view=groups&agent=" + agent);
        assertThat(page.locator("td.number")).hasText(new String[] {"2", "1"});
        showsAsText(markup, "calls-grouped");
        link(page, markup).click();
        assertThat(rows(page)).hasCount(2);
        link(page, markup).first().click();
        field(page, "Note on this call").fill("</textarea>" + markup);
        button(page, "Rightly blocked").click();
        button(page, "Take the mark off").waitFor();
        assertThat(field(page, "Note on this call")).hasValue("</textarea>" + markup);
        assertThat(page.locator("img[src=x]")).hasCount(0);
        link(page, "Its conversation").click();
        assertThat(page.locator(".timeline [aria-current] a")).hasText(markup);
        showsAsText(markup, "calls-timeline");
        page.goBack();
        link(page, "Block this").click();
        assertThat(field(page, "Value")).hasValue(markup);
        assertThat(page.locator("img[src=x]")).hasCount(0);
        inspect(page, "policy-drafted");
    }

    private void showsAsText(String markup, String name) {
        assertThat(page.locator("main")).containsText(markup);
        assertThat(page.locator("img[src=x]")).hasCount(0);
        inspect(page, name);
    }

    @Test
    void theFirstPageLeadsToCallsOnceThereIsTraffic() {
        configure("[]");
        page.navigate("/ui/connect");
        assertThat(page.getByRole(AriaRole.TABPANEL)).containsText("ANTHROPIC_BASE_URL=" + toolgate.proxyUrl());
        for (String way : List.of("Clouds", "Hooks", "Your own code")) {
            link(page, way).click();
            assertThat(link(page, way)).hasAttribute("aria-current", "page");
            assertThat(page.getByRole(AriaRole.TABPANEL)).containsText(toolgate.proxyUrl());
            if (way.equals("Hooks")) inspect(page, "connect-hooks");
        }
        page.waitForLoadState();
        page.getByRole(AriaRole.TAB).first().press("ArrowLeft");
        assertThat(page.getByRole(AriaRole.TABPANEL))
                .containsText("curl " + toolgate.proxyUrl() + "/v1/chat/completions");
        stream(Call.bash("ls"));
        assertThat(link(page, "Open its calls")).isVisible();
        page.navigate("/");
        assertThat(page.locator("h1")).hasText("Overview");
    }

    private void configure(String policies) {
        toolgate.configure("upstreams: [{name: pages, base_url: '%s/v1', models: none}]\npolicies: %s"
                .formatted(provider.url(), policies));
    }

    /** Has the model make these calls, and gives the stream that the agent receives. */
    private String stream(Call... calls) {
        return stream("X-Agent", agent, calls);
    }

    private String stream(String header, String name, Call... calls) {
        provider.answers(Dialects.CHAT.reply(true, "On it.", calls));
        String request = Dialects.CHAT
                .request(true, "bash")
                .put("model", "pages:" + Dialect.MODEL)
                .toString();
        var reply =
                RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + Dialects.CHAT.path(true)))
                        .header("Content-Type", "application/json")
                        .header(header, name)
                        .POST(HttpRequest.BodyPublishers.ofString(request)));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return reply.body();
    }

    private Locator rows(Page on) {
        return on.locator("tbody tr").filter(new Locator.FilterOptions().setHasText(agent));
    }
}
