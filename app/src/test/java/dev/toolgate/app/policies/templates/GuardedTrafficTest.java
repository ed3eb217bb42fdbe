package dev.toolgate.app.policies.templates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.McpTestClient;
import dev.toolgate.testing.McpTestServer;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The templates, added through the API and enforced by the running proxy. No command is run. */
class GuardedTrafficTest {
    private static final String TOKEN = "ghp_" + "q7Lm2Xv9T".repeat(4);

    private final RunningToolgate toolgate = RunningToolgate.get();
    private final ScriptedProvider provider = new ScriptedProvider();
    private final String tenant = "guards-" + UUID.randomUUID().toString().substring(0, 8);
    private String key;
    private String client = "test";

    @BeforeEach
    void enforceThreeTemplates() {
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}");
        configure("upstreams: [{name: scripted, api: openai, base_url: '%s/v1', api_key: test, models: none}]"
                .formatted(provider.url()));
        key = toolgate.apiPost("/api/agents?tenant=" + tenant, "{\"name\": \"" + tenant + "\"}")
                .json()
                .path("key")
                .asText();
        for (String name : List.of("no-destructive-commands", "stay-in-project", "no-secrets-out")) {
            long id = toolgate.apiPost("/api/templates/" + name + "?root=/srv/app&tenant=" + tenant, "")
                    .json()
                    .get("id")
                    .asLong();
            RunningToolgate.send(toolgate.api("/api/policies/" + id + "/mode/enforce?tenant=" + tenant)
                    .PUT(HttpRequest.BodyPublishers.noBody()));
        }
    }

    @AfterEach
    void stopTheProvider() {
        provider.close();
    }

    private void configure(String yaml) {
        var reply = toolgate.apiPost("/api/import?tenant=" + tenant, yaml);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }

    private String ask(String path, ObjectNode request, Answer answer) {
        provider.answers(answer);
        return RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + path))
                        .header("Authorization", "Bearer " + key)
                        .header("Content-Type", "application/json")
                        .header("User-Agent", client)
                        .POST(HttpRequest.BodyPublishers.ofString(
                                request.put("model", "scripted:m").toString())))
                .body();
    }

    private String chat(String text, Call... calls) {
        return ask(
                "/v1/chat/completions", Dialects.CHAT.request(false, "bash"), Dialects.CHAT.reply(false, text, calls));
    }

    private String script(String source) {
        return ask(
                "/v1/responses",
                Json.object().put("input", "Go."),
                Answer.json(Dialect.json(
                                "{'id':'r','output':[{'type':'custom_tool_call','call_id':'c','name':'exec','input':%s}]}",
                                source)
                        .toString()));
    }

    @Test
    void aModelsCallIsBlockedWithWhatWasFoundAndItsSecretIsNotKept() {
        assertThat(chat("", Call.bash("echo 'git reset --hard'"))).doesNotContain("was not run");
        assertThat(chat("", Call.bash("git reset --hard"))).contains("was not run", "uncommitted work");
        assertThat(chat("", Call.bash("echo " + TOKEN))).contains("was not run").doesNotContain(TOKEN);

        JsonNode events = await().until(
                        () -> toolgate.apiGet("/api/events?tenant=" + tenant)
                                .json()
                                .get("data"),
                        data -> data.size() == 7); // each blocked call is tried three times
        assertThat(events.toString()).contains("echo [masked:api_key]").doesNotContain(TOKEN);
        assertThat(events.findValuesAsText("arguments_masked"))
                .containsExactly("true", "true", "true", "false", "false", "false", "false");
    }

    @Test
    void callsInsideAScriptAreRead() {
        assertThat(script("await tools.exec_command({cmd: 'ls'})")).contains("custom_tool_call");
        assertThat(script("await tools.exec_command({cmd: 'rm -r -f /srv'})"))
                .contains("was not run")
                .doesNotContain("custom_tool_call");
        assertThat(script("await tools.apply_patch('*** Begin Patch\\n*** Delete File: ../a\\n*** End Patch')"))
                .contains("was not run");
    }

    @Test
    void callsWrittenAsXmlAreRead() {
        client = "Cline/3.0";
        ObjectNode request = Dialects.CHAT.request(false);
        Function<String, String> reply = text -> ask("/v1/chat/completions", request, Dialects.CHAT.reply(false, text));

        assertThat(reply.apply("<read_file><path>src/a</path></read_file>")).contains("<path>src/a</path>");
        assertThat(reply.apply("<read_file><path>/srv/app-old/a</path></read_file>"))
                .contains("was not run")
                .doesNotContain("<read_file>");
        assertThat(reply.apply("<execute_command><command>git clean -fd</command></execute_command>"))
                .contains("was not run")
                .doesNotContain("<execute_command>");
    }

    @Test
    void anMcpCallThatAGuardStopsNeverReachesItsServer() {
        try (var server = McpTestServer.overHttp()) {
            configure("{defaults: {mcp: allow}, mcp_servers: [{name: files, url: '%s'}]}".formatted(server.url()));
            try (var client = new McpTestClient(toolgate.proxyUrl() + "/mcp/files", key)) {
                assertThat(McpTestClient.text(client.call("delete_file", Map.of("path", "/srv/app/../a"))))
                        .contains("was not run");
                assertThat(McpTestClient.text(client.call("echo", Map.of("text", TOKEN))))
                        .contains("was not run");
                assertThat(server.calls).isEmpty();
                assertThat(McpTestClient.text(client.call("delete_file", Map.of("path", "/srv/app/a"))))
                        .isEqualTo("delete_file ran");
            }
        }
    }

    @Test
    void theApiListsTemplatesAndNamesWhatIsWrong() {
        assertThat(toolgate.apiGet("/api/templates").json().findValuesAsText("needs_root"))
                .containsOnly("false");
        Map.of(
                        "stay-in-project?root=app&",
                        "is not a root",
                        "no-secrets-out?",
                        "another policy is named",
                        "other?",
                        "no template")
                .forEach((name, cause) -> assertThat(toolgate.apiPost("/api/templates/" + name + "tenant=" + tenant, "")
                                .body())
                        .contains(cause));
    }
}
