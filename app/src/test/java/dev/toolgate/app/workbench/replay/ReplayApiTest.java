package dev.toolgate.app.workbench.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.ToolKinds;
import dev.toolgate.testing.Call;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class ReplayApiTest {
    private static final String NO_RM =
            "policies: [{name: shell, mode: %s, rules: [{id: rm, tool: bash, when: [{param: command, contains: rm -rf}], action: deny}]}]";

    private final RunningToolgate toolgate = RunningToolgate.get();
    private final Traffic traffic = new Traffic();

    @AfterEach
    void stop() {
        traffic.close();
    }

    @Test
    void aDraftIsLaidOverTheStoredPoliciesAndNothingIsSaved() {
        traffic.configure(
                "[{name: shell, rules: [{tool: deploy, action: deny}]}, {name: other, rules: [{tool: drop, action: deny}]}]");
        traffic.calls(
                Call.bash("rm -rf a"),
                Call.bash("rm -rf a"),
                Call.bash("ls"),
                new Call("deploy", "{}"),
                new Call("drop", "{}"));
        String stored = toolgate.apiGet("/api/export").body();

        JsonNode report = replay("", NO_RM.formatted("shadow"));

        assertThat(counts(report)).containsExactly(5, 2, 1, 0);
        assertThat(report.path("as_enforcing").toString()).isEqualTo("[\"shell\"]");
        assertThat(report.at("/samples/0/arguments").asText()).isEqualTo("rm -rf a");
        assertThat(report.at("/samples/2/change").asText()).isEqualTo("newly_allowed");
        assertThat(counts(replay("&replace=true", NO_RM.formatted("enforce")))).containsExactly(5, 2, 2, 0);
        assertThat(counts(replay("&outcome=blocked", NO_RM.formatted("enforce"))))
                .containsExactly(2, 0, 1, 0);
        assertThat(toolgate.apiGet("/api/export").body()).isEqualTo(stored);
    }

    @Test
    void aCallIsUnjudgedOnlyWhereItsVerdictHangsOnWhatWasNotKept() {
        traffic.configure("[]");
        String secret = "ghp_" + "a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8";
        traffic.calls(
                Call.bash("echo " + "a b ".repeat(20_000)),
                Call.bash("echo " + secret),
                new Call("bash", "{\"command\": \"rm -rf a\", \"token\": \"" + secret + "\"}"),
                new Call("write", "{\"text\": \"" + secret + "\"}"));

        assertThat(counts(replay("", NO_RM.formatted("enforce")))).containsExactly(4, 1, 0, 2);
        assertThat(
                        counts(
                                replay(
                                        "",
                                        "policies: [{name: p, default: deny, rules: [{when: [{param: command, contains: x}], action: deny}]}]")))
                .containsExactly(4, 4, 0, 0);
        assertThat(
                        counts(
                                replay(
                                        "",
                                        "policies: [{name: p, rules: [{tool: write, when: [{calls_above: 5, within: 1h}], action: deny}]}]")))
                .containsExactly(4, 0, 0, 1);
    }

    @Test
    void aDenialByTheDefaultsIsReplayed() {
        traffic.configure("[]\ndefaults: {llm: deny}");
        traffic.calls(Call.bash("ls"));

        assertThat(counts(replay("", "policies: []"))).containsExactly(1, 0, 0, 0);
        assertThat(counts(replay("", "defaults: {llm: allow}"))).containsExactly(1, 0, 1, 0);
    }

    @Test
    void aLongRunIsFollowedByItsIdAndLeavesOutWhatNoPolicyDecided() {
        traffic.configure("[]");
        traffic.calls(Call.bash("ls"));
        JdbcClient jdbc = toolgate.bean(JdbcClient.class);
        int copies = 3_000;
        jdbc.sql("""
                insert into events select copy.* from events e, generate_series(1, ?) n, jsonb_populate_record(e, jsonb_build_object(
                    'id', left(e.id::text, 24) || lpad(to_hex(n), 12, '0'), 'arguments', '{"command": "rm -rf ' || n || '"}',
                    'origin', case when n = 1 then 'provider' else 'call' end, 'verdict', case when n = 2 then 'deny' else 'allow' end,
                    'cause', case when n = 2 then 'size_limit' else 'defaults' end)) copy
                where e.agent = ?""").params(copies, traffic.agent).update();
        try {
            String run = "/api/replay/"
                    + toolgate.apiPost("/api/replay?wait=false&agent=" + traffic.agent, NO_RM.formatted("enforce"))
                            .json()
                            .path("id")
                            .asText();
            JsonNode report = await().atMost(Duration.ofMinutes(1))
                    .until(
                            () -> toolgate.apiGet(run).json(),
                            now -> now.path("state").asText().equals("done"));

            assertThat(counts(report)).containsExactly(copies - 1, copies - 2, 0, 0);
            assertThat(report.path("skipped").asInt()).isEqualTo(2);
            assertThat(report.path("samples").size()).isEqualTo(20);
            assertThat(toolgate.apiGet(run + "?tenant=another").status()).isEqualTo(404);
        } finally {
            jdbc.sql("delete from events where agent = ?").param(traffic.agent).update();
        }
    }

    @Test
    void aCancelledRunReadsNoMore() throws InterruptedException {
        traffic.configure("[]");
        traffic.calls(Call.bash("ls"));
        Draft draft = Draft.over(List.of(), List.of(), Map.of(), Defaults.STOCK, ToolKinds.STOCK);
        var replay = new Replay("default", draft, toolgate.bean(EventQueries.class));

        replay.end(ReplayReport.State.CANCELLED);
        replay.run(toolgate.bean(CallCursor.class), EventFilter.of("default", Map.of()), 10, draft.evaluator());

        assertThat(replay.report(Duration.ZERO))
                .extracting(ReplayReport::state, ReplayReport::examined)
                .containsExactly(ReplayReport.State.CANCELLED, 0L);
    }

    @Test
    void badInputIsRefusedWithItsCause() {
        assertThat(toolgate.apiPost("/api/replay?agnet=x", "policies: []").body())
                .contains("Unknown parameter 'agnet'");
        assertThat(toolgate.apiPost("/api/replay", "policies: [{name: p, rules: [{}]}]")
                        .status())
                .isEqualTo(400);
        assertThat(toolgate.apiPost("/api/replay?tenant=nobody", "policies: []").status())
                .isEqualTo(404);
    }

    private JsonNode replay(String query, String draft) {
        var reply = toolgate.apiPost("/api/replay?agent=" + traffic.agent + query, draft);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return reply.json();
    }

    private static List<Integer> counts(JsonNode report) {
        return Stream.of("examined", "newly_blocked", "newly_allowed", "unjudged")
                .map(key -> report.path(key).asInt(-1))
                .toList();
    }
}
