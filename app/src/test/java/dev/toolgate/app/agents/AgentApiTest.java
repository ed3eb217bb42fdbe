package dev.toolgate.app.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class AgentApiTest {
    private static final String REPLY = """
    {"id": "c", "object": "chat.completion", "choices": [{"index": 0, "finish_reason": "tool_calls", "message": {"role": "assistant",
     "tool_calls": [{"id": "1", "type": "function", "function": {"name": "bash", "arguments": "{}"}}]}}]}""";
    private final RunningToolgate toolgate = RunningToolgate.get();
    private final ScriptedProvider provider = new ScriptedProvider();
    private final String tenant = "t-" + UUID.randomUUID();
    private final String inTenant = "?tenant=" + tenant;
    private JsonNode agent;
    private String address;
    private String key;

    @BeforeEach
    void makeATenantThatDeniesBash() {
        provider.answers(Answer.json(REPLY));
        toolgate.configure("upstreams: [{name: keyed, api: openai, models: keyed, api_key: provider-key, base_url: '"
                + provider.url() + "/v1'}]");
        assertThat(toolgate.apiPost("/api/tenants", "name: " + tenant).status()).isEqualTo(201);
        toolgate.apiPost("/api/policies" + inTenant, "name: no-bash\nrules: [{tool: bash, action: deny}]");
        agent = toolgate.apiPost("/api/agents" + inTenant, "{\"name\": \"builder\"}")
                .json();
        address = "/api/agents/" + agent.path("id").asText();
        key = agent.path("key").asText();
    }

    @AfterEach
    void clear() {
        send("DELETE", "/api/tenants/" + tenant, "");
        send("DELETE", "/api/upstreams/keyed", "");
        provider.close();
    }

    @Test
    void aKeyIsShownOnceAndSwappedForTheProviders() {
        assertThat(key).startsWith("tg_").startsWith(agent.at("/keys/0/prefix").asText());
        assertThat(agent.get("tenant_id"))
                .isEqualTo(toolgate.apiGet("/api/tenants/" + tenant).json().get("id"));
        assertThat(toolgate.apiGet("/api/agents" + inTenant).body())
                .contains("builder")
                .doesNotContain(key);
        assertThat(toolgate.bean(JdbcClient.class)
                        .sql("select k::text from agent_keys k")
                        .query(String.class)
                        .list())
                .isNotEmpty()
                .noneMatch(row -> row.contains(key));
        assertThat(chat(key).body()).contains("bash").doesNotContain("\"arguments\"");
        assertThat(provider.last().header("Authorization")).isEqualTo("Bearer provider-key");
    }

    @Test
    void keysRotateAndEndWithTheirAgent() {
        String second = toolgate.apiPost(address + "/keys" + inTenant, "")
                .json()
                .path("key")
                .asText();
        assertThat(chat(key).status()).isEqualTo(200);
        send("DELETE", address + "/keys/" + agent.path("key_id").asText() + inTenant, "");
        assertThat(chat(key).status()).isEqualTo(401);
        assertThat(chat(second).status()).isEqualTo(200);
        send("DELETE", address + inTenant, "");
        assertThat(chat(second).status()).isEqualTo(401);
    }

    @Test
    void anObservedAgentOrTenantIsNotBlocked() {
        assertThat(decision()).isEqualTo("deny");
        for (String observed : List.of(address + inTenant, "/api/tenants/" + tenant)) {
            send("PATCH", observed, "{\"observe\": true}");
            assertThat(decision()).isEqualTo("shadow");
            assertThat(chat(key).body()).isEqualTo(REPLY);
            send("PATCH", observed, "{\"observe\": false}");
            assertThat(decision()).isEqualTo("deny");
        }
    }

    @Test
    void aChangeKeepsWhatItLeavesOut() {
        send("PATCH", address + inTenant, "{\"xml_calls\": true}");
        send("PATCH", address + inTenant, "{\"observe\": true}");
        assertThat(toolgate.bean(LiveSnapshot.class).get().agents().withKey(key).xmlCalls())
                .isTrue();
    }

    @Test
    void nothingOfATenantShowsUnderAnother() {
        chat(key);
        await().until(() -> toolgate.apiGet("/api/events" + inTenant).body().contains("no-bash"));
        for (String list :
                List.of("/api/events?agent=builder&policy=no-bash", "/api/agents", "/api/policies", "/api/export"))
            assertThat(toolgate.apiGet(list).body())
                    .doesNotContain(tenant, "no-bash", agent.path("id").asText());
        String policy = "/api/policies/"
                + toolgate.apiGet("/api/policies" + inTenant).json().at("/data/0/id");
        assertThat(List.of(
                        toolgate.apiGet(policy),
                        send("DELETE", policy, ""),
                        send("PUT", policy + "/mode/off", ""),
                        toolgate.apiGet(address),
                        send("PATCH", address, "observe: true"),
                        send("DELETE", address, ""),
                        send("POST", address + "/keys", ""),
                        send("DELETE", address + "/keys/" + agent.path("key_id").asText(), "")))
                .extracting(Reply::status)
                .containsOnly(404);
        assertThat(toolgate.apiPost("/api/evaluate", "{\"tool\": \"bash\"}")
                        .json()
                        .path("decision")
                        .asText())
                .isEqualTo("allow");
    }

    @Test
    void aDeletedTenantsKeysAndNameAreRetired() {
        assertThat(send("DELETE", "/api/tenants/" + tenant, "").status()).isEqualTo(204);
        assertThat(chat(key).status()).isEqualTo(401);
        assertThat(toolgate.apiPost("/api/tenants", "name: " + tenant).body()).contains("409", "deleted tenant");
        assertThat(send("DELETE", "/api/tenants/default", "").status()).isEqualTo(409);
    }

    @Test
    void badBodiesAreRefusedWithTheirCause() {
        Map.of(
                        "name: BUILDER",
                        "Another agent",
                        "{}",
                        "needs a name",
                        "{\"name\": \"a\\nb\"}",
                        "printable",
                        "name: a\nobserv: true",
                        "did you mean")
                .forEach((body, cause) -> assertThat(toolgate.apiPost("/api/agents" + inTenant, body)
                                .json()
                                .path("detail")
                                .asText())
                        .contains(cause));
        assertThat(toolgate.apiPost("/api/tenants", "name: a/b").status()).isEqualTo(400);
    }

    private String decision() {
        return toolgate.apiPost("/api/evaluate" + inTenant, "{\"tool\": \"bash\", \"agent\": \"Builder\"}")
                .json()
                .path("decision")
                .asText();
    }

    private Reply send(String method, String path, String body) {
        return RunningToolgate.send(toolgate.api(path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .method(method, HttpRequest.BodyPublishers.ofString(body)));
    }

    private Reply chat(String with) {
        return RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + "/v1/chat/completions"))
                .header("Authorization", "Bearer " + with)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{\"model\": \"keyed:small\", \"messages\": []}")));
    }
}
