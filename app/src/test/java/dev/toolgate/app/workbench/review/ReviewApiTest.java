package dev.toolgate.app.workbench.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class ReviewApiTest {
    private final RunningToolgate toolgate = RunningToolgate.get();
    private final JdbcClient jdbc = toolgate.bean(JdbcClient.class);
    private final String tenant = "review-" + UUID.randomUUID().toString().substring(0, 8);
    private final Instant start = Instant.now().truncatedTo(java.time.temporal.ChronoUnit.DAYS);
    private int stored;

    @BeforeEach
    void makeATenant() {
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}");
        jdbc.sql("select ensure_events_partition(?)")
                .param(LocalDate.ofInstant(start, ZoneOffset.UTC))
                .query()
                .listOfRows();
    }

    @Test
    void aCallBeyondOneScanIsStillFound() {
        String old = store(1, "rare", "{}");
        store(EventQueries.SCAN, "bash", "{}");

        var page = toolgate.bean(EventQueries.class).page(EventFilter.of(tenant, Map.of("tool", "rare")), null, 50);
        assertThat(page.calls()).isEmpty();
        assertThat(page.next()).isNotNull();
        assertThat(ids("?tool=rare")).containsExactly(old);
        assertThat(get("/export?tool=rare").json().path("id").asText()).isEqualTo(old);
        JsonNode groups = get("/groups").json();
        assertThat(groups.at("/data/0/count").asInt()).isEqualTo(EventQueries.SCAN);
        assertThat(get("/groups?before=" + groups.path("next").asText())
                        .json()
                        .at("/data/0/newest/id")
                        .asText())
                .isEqualTo(old);

        send("PUT", "/" + old + "/mark", "{\"kind\": \"false_alarm\"}");
        assertThat(toolgate.bean(EventQueries.class)
                        .page(EventFilter.of(tenant, Map.of("mark", "false_alarm")), null, 50)
                        .calls())
                .hasSize(1);
    }

    @Test
    void searchExclusionsAndMarksNarrowTheList() {
        String quoted = store(1, "bash", "{\"command\": \"echo \\\"100%\\\"\"}");
        String read = store(1, "read", "{}");
        String write = store(1, "write", "{}");

        assertThat(ids("?q=ECHO%20%22100%25")).containsExactly(quoted);
        assertThat(ids("?q=_")).isEmpty();
        assertThat(ids("?not_tool=bash&not_tool=read&not_policy=any")).containsExactly(write);
        assertThat(ids("?like=" + read)).containsExactly(read);
        assertThat(send("PUT", "/" + read + "/mark", "{\"kind\": \"rightly_blocked\", \"note\": \"Yes\"}")
                        .json()
                        .at("/mark/note")
                        .asText())
                .isEqualTo("Yes");
        assertThat(ids("?mark=none")).containsExactly(write, quoted);
        assertThat(send("PUT", "/" + read + "/mark", "{}").status()).isEqualTo(400);
        assertThat(toolgate.apiGet("/api/events/" + read).status())
                .as("from another tenant")
                .isEqualTo(404);
        send("DELETE", "/" + read + "/mark", "");
        assertThat(ids("?mark=rightly_blocked")).isEmpty();
        assertThat(toolgate.apiGet("/api/audit?limit=2").json().findValuesAsText("detail"))
                .containsExactly(
                        "Took the mark off the call " + read + ".", "Marked the call " + read + " as rightly_blocked.");
    }

    @Test
    void anExportKeepsFormulasAsTextAndEachCallOnItsLine() {
        store(2, "=1+1", "{\n\"a\": 1}");

        assertThat(get("/export?format=csv").body())
                .startsWith("id,time,")
                .contains(",\"'=1+1\",", "\"{\n\"\"a\"\": 1}\"");
        assertThat(get("/export")
                        .body()
                        .lines()
                        .map(line -> Json.tryRead(line).at("/arguments/a").asInt()))
                .containsExactly(1, 1);
        assertThat(get("/export?format=xls").status()).isEqualTo(400);
    }

    @Test
    void aTimelineHasCallsAndVerificationsInOrder() {
        String first = store(1, "bash", "{}");
        toolgate.bean(VerifierStore.class)
                .record(new Verification(
                        start.plusMillis(stored++),
                        new Context("r", 1, tenant, "coder", true, "talk", Surface.LLM, "up", "m", "m", "", ""),
                        Verification.Result.PASSED,
                        null,
                        "",
                        "small",
                        1,
                        1,
                        Duration.ZERO,
                        1,
                        1,
                        null));
        String last = store(1, "bash", "{}");

        JsonNode steps =
                await().until(() -> get("/timeline?conversation=talk").json().path("data"), data -> data.size() == 3);
        assertThat(Stream.of("/0/call/id", "/1/verification/outcome", "/2/call/id")
                        .map(at -> steps.at(at).asText()))
                .containsExactly(first, "passed", last);
    }

    @Test
    void aDraftIsNotSavedAndAnInexactCallIsNoTest() {
        String call = store(1, "bash", "{\"command\": \"ls\", \"cwd\": \"/srv\", \"description\": \"List\"}");

        assertThat(get("/" + call + "/draft?action=allow")
                        .json()
                        .at("/policy/rules/0/when/0/arguments_are")
                        .fieldNames())
                .toIterable()
                .containsExactly("command", "cwd");
        assertThat(toolgate.bean(PolicyService.class).list(tenant)).isEmpty();
        assertThat(get("/" + store(1, "*", "{}") + "/draft?action=allow").status())
                .isEqualTo(409);
        assertThat(send("POST", "/" + call + "/test", "{}")
                        .json()
                        .at("/tests/0/arguments/cwd")
                        .asText())
                .isEqualTo("/srv");

        jdbc.sql("update events set arguments_masked = true where tenant = ?")
                .param(tenant)
                .update();
        assertThat(send("POST", "/" + call + "/test", "{}").status()).isEqualTo(409);
        assertThat(get("/" + call + "/draft?action=deny").json().path("warning").asText())
                .contains("every call");
    }

    /** Stores allowed calls a millisecond apart, and gives the newest one's id. */
    private String store(int count, String tool, String arguments) {
        jdbc.sql("""
                insert into events (id, time, revision, verified, arguments_readable, arguments_cut, arguments_masked, tenant, outcome,
                    request_id, agent, conversation, surface, route, model, provider_model, origin, tool, tool_type, verdict, arguments)
                select first_event_id(at), at, 1, true, true, false, false, ?, 'allowed', 'r', 'coder', 'talk', 'llm', 'up', 'm', 'm', ?, ?, 'function', 'allow', ?
                from (select ? + n * interval '1 ms' as at from generate_series(0, ?) n) times""")
                .params(
                        tenant,
                        StoredText.of(Origin.CALL),
                        tool,
                        arguments,
                        start.plusMillis(stored).atOffset(ZoneOffset.UTC),
                        count - 1)
                .update();
        stored += count;
        return ids("?limit=1").get(0);
    }

    private List<String> ids(String query) {
        var reply = get(query);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return reply.json()
                .path("data")
                .valueStream()
                .map(event -> event.path("id").asText())
                .toList();
    }

    private RunningToolgate.Reply get(String path) {
        return send("GET", path, "");
    }

    private RunningToolgate.Reply send(String method, String path, String body) {
        return RunningToolgate.send(
                toolgate.api("/api/events" + path + (path.contains("?") ? "&" : "?") + "tenant=" + tenant)
                        .header("Content-Type", "application/json")
                        .method(method, HttpRequest.BodyPublishers.ofString(body)));
    }
}
