package dev.toolgate.app.policies.protection;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtectionTest {
    private static final String FORCE = "{fact: commands, dangerous_command: [force_push]}";

    private final RunningToolgate toolgate = RunningToolgate.get();

    @AfterEach
    void forget() {
        toolgate.configure("policies: []");
    }

    @Test
    void oneRequestProtectsAndKeepsWhatWasStored() {
        toolgate.configure(
                "policies: [{name: no-secret-files, mode: off, rules: [{id: own, tool: fetch, action: deny}]}]");
        assertThat(decisions("")).containsOnly("allow");

        toolgate.apiPost("/api/protection", "");
        String once = toolgate.apiGet("/api/export").body();
        toolgate.apiPost("/api/protection", "");

        assertThat(decisions("")).containsExactly("deny", "deny", "deny", "allow", "deny", "allow");
        assertThat(toolgate.apiGet("/api/export").body())
                .isEqualTo(once)
                .contains("id: own")
                .doesNotContain("mode: off");
    }

    @Test
    void theWeakestClientAndSpellingDecide() {
        toolgate.configure("policies: [{name: a, rules: [{tool: Bash, when: [" + FORCE + "], action: deny}]}]");
        assertThat(finding("", 0).get("weakest_in").toString())
                .contains("Codex")
                .doesNotContain("Claude Code");

        toolgate.configure(
                "policies: [{name: a, rules: [{when: [{fact: commands, contains: rm -rf}], action: deny}]}]");
        assertThat(finding("", 1).get("example").asText()).isEqualTo("rm -fr ~");
    }

    @Test
    void anAgentsExceptionAndAServersAllowAreSeen() {
        toolgate.configure("""
                mcp_servers: [{name: mail, url: 'http://127.0.0.1:1/mcp'}]
                policies:
                  - {name: a, rules: [{when: [%s], action: ask, except: [{agents: robin}]}, {when: [{param: '*', sensitive: true}], action: deny}]}
                  - {name: first, priority: 1, applies_to: {servers: mail}, rules: [{tool: send, action: allow}]}""".formatted(FORCE));

        assertThat(List.of(decisions("").get(0), decisions("robin").get(0))).containsExactly("ask", "allow");
        assertThat(finding("", 4).toString())
                .contains("\"decision\":\"allow\"", "\"policy\":\"first\"", "the server mail");
        RunningToolgate.send(toolgate.api("/api/mcp-servers/mail").DELETE());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | rules: [{tool: bash, when: [{param: command, contains: git}], action: allow}] | tool: bash, when: [{param: command, contains: rm}]
            true  | rules: [{tool: Bash, action: allow}]                                  | when: [{fact: commands, starts_with: git push}]
            true  | applies_to: {servers: files}, rules: [{tool: read, action: allow}]    | when: [{param: '*', sensitive: true}]
            true  | applies_to: {agents: robin}, default: allow                           | tool: deploy
            false | rules: [{tool: Read, action: allow}]                                  | when: [{fact: commands, starts_with: git push}]
            false | rules: [{tool: 'get_*', action: allow}]                               | tool: 'delete_*'
            false | rules: [{tool: bash, action: next}]                                   | tool: bash
            false | mode: shadow, rules: [{tool: bash, agents: a, action: allow}]         | tool: bash
            false | rules: [{tool: bash, agents: a, action: allow}]                       | tool: bash, agents: b
            false | rules: [{tool: bash, until: 2020-01-01, action: allow}]               | tool: bash
            false | rules: [{tool: deploy, when: [{param: to, equals: test}], action: allow}] | tool: deploy, when: [{param: to, equals: prod}]
            """)
    void anAllowThatHidesALaterDenyIsWarnedOf(boolean warned, String lenient, String denied) {
        JsonNode reply = toolgate.apiPost(
                        "/api/import?replace=true",
                        "policies: [{name: lenient, priority: 1, %s}, {name: strict, rules: [{%s, action: deny}]}]"
                                .formatted(lenient, denied))
                .json();

        assertThat(reply.get("warnings")
                        .valueStream()
                        .map(JsonNode::asText)
                        .anyMatch(text -> text.contains("'lenient'") && text.contains("'strict'")))
                .as("%s", reply)
                .isEqualTo(warned);
    }

    private JsonNode finding(String agent, int risk) {
        return toolgate.apiGet("/api/protection?agent=" + agent)
                .json()
                .get("data")
                .get(risk);
    }

    private List<String> decisions(String agent) {
        return toolgate.apiGet("/api/protection?agent=" + agent)
                .json()
                .get("data")
                .findValuesAsText("decision");
    }
}
