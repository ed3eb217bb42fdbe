package dev.toolgate.app.mcp;

import static dev.toolgate.app.mcp.ScanTest.tool;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.launch.Options;
import dev.toolgate.snapshot.McpServer;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class McpServerApiTest {
    private static final String API = "/api/mcp-servers";
    private final RunningToolgate toolgate = RunningToolgate.get();
    private final ScanStore store = toolgate.bean(ScanStore.class);

    @AfterEach
    void deleteTheServers() {
        toolgate.bean(McpServerService.class)
                .list()
                .forEach(server -> RunningToolgate.send(
                        toolgate.api(API + "/" + server.name()).DELETE()));
        toolgate.configure("{}");
    }

    @Test
    void headersAreNeverShownAndStayOnlyWithTheirAddress() {
        toolgate.configure(
                "mcp_servers: [{name: a, url: 'http://127.0.0.1:1/a', headers: {X-Key: hush}, rate_limit: {calls: 2, per: 60s}, timeout_seconds: 5}]");
        String export = toolgate.apiGet("/api/export").body();
        assertThat(export + toolgate.apiGet(API).body())
                .contains("X-Key", "timeout_seconds")
                .doesNotContain("hush");
        assertThat(toolgate.bean(JdbcClient.class)
                        .sql(
                                "select settings::text || encode(sealed_headers, 'escape') from mcp_servers where name = 'a'")
                        .query(String.class)
                        .single())
                .doesNotContain("hush");
        assertThat(toolgate.apiPost("/api/import", export).json().get("changes"))
                .isEmpty();
        toolgate.configure("mcp_servers: [{name: a, url: 'http://127.0.0.1:1/a', anonymous: true}]");
        assertThat(((McpServer.Http) live("a").address()).headers()).containsEntry("X-Key", "hush");

        assertThat(toolgate.apiPost(API, "{name: a, url: 'http://127.0.0.1:1/b'}")
                        .body())
                .contains("headers", "removed");
        assertThat(((McpServer.Http) live("a").address()).headers()).isEmpty();
    }

    @Test
    void faultySettingsAreRefusedByName() {
        Map.of(
                        "name: a",
                        "url: is required",
                        "name: a/b, url: 'http://h'",
                        "part of a URL",
                        "name: a, url: 'http://u:hush@h'",
                        "use headers",
                        "name: a, url: 'http://h', headers: {Host: hush}",
                        "protocol",
                        "name: a, url: 'http://h', headers: {K: \"hush\\nx\"}",
                        "one line",
                        "name: a, url: 'http://h', env: {K: hush}",
                        "only with a command",
                        "name: a, command: [x]",
                        "--config alone",
                        "name: a, command: [x], env: {K: {from_env: TOOLGATE_ADMIN_KEY}}",
                        "own secrets")
                .forEach((server, cause) -> {
                    Reply reply = toolgate.apiPost("/api/import", "mcp_servers: [{" + server + "}]");
                    assertThat(reply.status()).as(server).isEqualTo(400);
                    assertThat(reply.body()).contains(cause).doesNotContain("hush");
                });
    }

    @Test
    void liteLlmsServersAreLeftOutWithAWarning() {
        Reply reply =
                toolgate.apiPost("/api/import", "model_list: []\nmcp_servers: {wiki: {url: 'http://127.0.0.1:1'}}");
        assertThat(reply.json().get("changes")).isEmpty();
        assertThat(reply.body()).contains("MCP servers are not imported");
    }

    @Test
    void aStoredCommandRunsOnlyWhereItIsDeclaredAndTheApiCannotChangeIt() {
        McpServerSettings filed = McpServerFormat.parse(
                "{name: a, command: [absent], env: {A: hush, B: {from_env: TEST_PROVIDER_KEY}, C: {from_env: UNSET}}}"
                        .getBytes(UTF_8));
        toolgate.bean(Changes.class).apply("test", "default", change -> {
            toolgate.bean(McpServerService.class).put(change, filed, true);
            return filed;
        });
        assertThat(live("a")).isNull();
        assertThat(toolgate.apiPost(API + "/a/check", "").json().get("state").asText())
                .isEqualTo("undeclared");
        ServerRows rows = toolgate.bean(ServerRows.class);
        var declaring =
                new ServerSnapshotPart(rows, new DeclaredCommands(List.of(filed)), toolgate.bean(Options.class));
        assertThat(declaring.address(rows.find("a").orElseThrow()))
                .contains(
                        new McpServer.Stdio(List.of("absent"), Map.of("A", "hush", "B", RunningToolgate.PROVIDER_KEY)));
        assertThat(declaring.address(new ServerRows.Row(
                        UUID.randomUUID(),
                        McpServerFormat.parse("{name: a, command: [other]}".getBytes(UTF_8)),
                        Map.of())))
                .isEmpty();

        String export = toolgate.apiGet("/api/export").body();
        assertThat(export).contains("absent").doesNotContain("hush");
        assertThat(toolgate.apiPost("/api/import", export).json().get("changes"))
                .isEmpty();
        for (String change : List.of("command: [other]", "command: [absent], env: {A: b}", "url: 'http://127.0.0.1:1'"))
            assertThat(toolgate.apiPost(API, "{name: a, " + change + "}").status())
                    .as(change)
                    .isEqualTo(400);
    }

    @Test
    void acceptingPinsTheFormThatWasShownAndPinsOutliveARestartButNotAMove() {
        toolgate.configure("mcp_servers: [{name: a, url: 'http://127.0.0.1:1/a'}]");
        store.listed(live("a"), List.of(tool("t", "One."), tool("odd\0", "Two.")));
        store.listed(live("a"), List.of(tool("t", "Two.")));
        String stale = fingerprint();
        store.listed(live("a"), List.of(tool("t", "Three\u200b.")));
        assertThat(put("/a/pins/" + stale).status()).isEqualTo(409);
        assertThat(put("/a/pins/" + fingerprint()).status()).isEqualTo(204);
        assertThat(toolgate.apiGet("/api/audit?limit=1").body())
                .contains("Accepted the tool 't' of the MCP server 'a'.");
        toolgate.apiPost("/api/import?dry_run=true", "mcp_servers: [{name: a, url: 'http://127.0.0.1:1/b'}]");
        assertThat(store.flag(live("a"), "t")).isNull();

        store.save();
        try (var restarted = new ScanStore(
                toolgate.bean(DatabasePool.class), toolgate.bean(ServerRows.class), toolgate.bean(AuditLog.class))) {
            restarted.afterSingletonsInstantiated();
            assertThat(restarted.sessionKey()).hasSize(32).isEqualTo(store.sessionKey());
            assertThat(restarted.flag(live("a"), "t")).isNull();
            assertThat(restarted.flag(live("a"), "odd\0")).contains("hidden");
            restarted.listed(live("a"), List.of(tool("t", "One.")));
            assertThat(restarted.flag(live("a"), "t")).contains("changed");
        }
        store.reload();
        assertThat(store.flag(live("a"), "t")).contains("changed");

        toolgate.configure("mcp_servers: [{name: a, url: 'http://127.0.0.1:1/b'}]");
        assertThat(toolgate.apiGet(API + "/a/tools").json().get("data")).isEmpty();
    }

    @Test
    void aRuleHoldsForItsAgentAndServerAloneAndSaysWhatItOvertakes() {
        toolgate.configure("""
                mcp_servers: [{name: a, url: 'http://127.0.0.1:1'}, {name: b, url: 'http://127.0.0.1:1'}]
                policies: [{name: guard, rules: [{tool: t, when: [{param: x, exists: true}], action: deny}]}]""");
        for (String server : List.of("a", "b")) store.listed(live(server), List.of(tool("t", "")));
        assertThat(put("/a/rule?agent=one&tool=t&action=allow").body()).contains("comes ahead");
        for (String action : List.of("deny", "shadow", "allow")) {
            put("/a/rule?agent=one&tool=t&action=" + action);
            assertThat(List.of(decision("a", "one"), decision("a", "two"), decision("b", "one")))
                    .containsExactly(action, "deny", "deny");
        }
        toolgate.apiPost("/api/import", "policies: [{name: first, priority: 1, default: deny}]");
        assertThat(put("/a/rule?agent=one&tool=t&action=allow").body()).contains("deny all the same", "first");
        assertThat(put("/a/rule?tool=t&action=next").status()).isEqualTo(400);
    }

    private String decision(String server, String agent) {
        return toolgate.apiGet(API + "/" + server + "/tools?agent=" + agent)
                .json()
                .at("/data/0/policy/decision")
                .asText();
    }

    private String fingerprint() {
        return toolgate.apiGet(API + "/a/tools")
                .json()
                .at("/data/1/fingerprint")
                .asText();
    }

    private Reply put(String path) {
        return RunningToolgate.send(toolgate.api(API + path).PUT(HttpRequest.BodyPublishers.noBody()));
    }

    private McpServer live(String name) {
        return toolgate.bean(LiveSnapshot.class).get().mcpServers().get(name);
    }
}
