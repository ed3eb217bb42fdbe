package dev.toolgate.app.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.tenants.Tenants;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShieldAgentApiTest {
    private final RunningToolgate app = RunningToolgate.get();

    private RunningToolgate.Reply post(String json) {
        return app.apiPost("/policies", json.replace('\'', '"'));
    }

    private void add(String members) {
        var reply = post("{" + members + "}");
        assertThat(reply.status()).as(reply.body()).isEqualTo(201);
    }

    private String decision(String agent, String tool, String path) {
        return app.apiPost("/api/evaluate", """
                {"surface": "mcp", "agent": "%s", "tool": "%s", "arguments": {"path": "%s"}}""".formatted(agent, tool, path))
                .json()
                .get("decision")
                .asText();
    }

    @BeforeEach
    void startEmpty() {
        app.configure("{}");
    }

    @Test
    void anAgentsRulesWinOverTheTenantsAndDenyWinsOverAllow() {
        String own = "'tenantId': '" + app.bean(Tenants.class).idOf("default") + "', 'agentId': 'shielded'";
        add("'tenantId': 'default', 'agentId': null, 'toolName': '*', 'action': 'deny'");
        add(own + ", 'toolName': 'open', 'action': 'allow'");
        add(
                own
                        + ", 'toolName': 'open', 'action': 'deny', 'conditions': [{'type': 'param_matches_pattern', 'param': 'arguments.path', 'pattern': 'secrets?/'}]");
        add(own + ", 'toolName': 'sync', 'action': 'shadow'");
        assertThat(List.of(
                        decision("shielded", "open", "notes"),
                        decision("shielded", "open", "my/secret/key"),
                        decision("shielded", "sync", ""),
                        decision("stranger", "open", "notes")))
                .containsExactly("allow", "deny", "shadow", "deny");
    }

    @Test
    void anAgentsNameIsNeverAWildcard() {
        add("'agentId': 'bot.*', 'toolName': 'open', 'action': 'allow'");
        assertThat(List.of(decision("bot.*", "open", ""), decision("bot.1", "open", "")))
                .containsExactly("allow", "deny");
    }

    @Test
    void personalDataIsLookedForInOneParamOrInAll() {
        add("'toolName': '*', 'action': 'allow'");
        add("'toolName': 'all', 'action': 'deny', 'conditions': [{'type': 'param_contains_pii'}]");
        add("'toolName': 'one', 'action': 'deny', 'conditions': [{'type': 'param_contains_pii', 'param': 'body'}]");
        assertThat(List.of(
                        decision("a", "all", "jo@mail.org"),
                        decision("a", "all", "notes"),
                        decision("a", "one", "jo@mail.org")))
                .containsExactly("deny", "allow", "allow");
    }

    @Test
    void whatCannotBeHonouredIsRefusedByNameAndAddsNothing() {
        Map.of(
                        "'conditions': [{'type': 'param_is_rude'}]", "param_is_rude",
                        "'condition': []", "did you mean 'conditions'",
                        "'tenantId': 'nowhere'", "no tenant",
                        "'agentId': '00000000-0000-0000-0000-000000000000'", "no agent")
                .forEach((member, named) -> {
                    var reply = post("[{'toolName': 'open', 'action': 'allow'}, {'toolName': 'x', 'action': 'allow', "
                            + member + "}]");
                    assertThat(reply.status()).isEqualTo(400);
                    assertThat(reply.body()).contains(named);
                });
        assertThat(decision("any", "open", "")).isEqualTo("deny");
    }
}
