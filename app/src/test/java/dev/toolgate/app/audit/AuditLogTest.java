package dev.toolgate.app.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class AuditLogTest {
    private final RunningToolgate toolgate = RunningToolgate.get();
    private final JdbcClient jdbc = toolgate.bean(JdbcClient.class);

    @BeforeEach
    @AfterEach
    void empty() {
        jdbc.sql("truncate audit_log").update();
    }

    @Test
    void changesAreListedInPagesWithoutSecretsAndWhatChangedNothingIsNot() {
        String document =
                "upstreams: [{name: audited, api: openai, base_url: 'http://127.0.0.1:9/v1', models: audited, api_key: hidden-key}]";
        toolgate.apiPost("/api/import?dry_run=true", document);
        toolgate.apiPost("/api/import", document);
        toolgate.apiPost("/api/import", document);
        RunningToolgate.send(toolgate.api("/api/upstreams/audited").DELETE());
        RunningToolgate.send(toolgate.api("/api/approvals/webhook")
                .header("Content-Type", "application/json")
                .PUT(HttpRequest.BodyPublishers.ofString("{\"url\": \"http://127.0.0.1:9/hidden-hook\"}")));
        RunningToolgate.send(toolgate.api("/api/approvals/webhook").DELETE());
        toolgate.apiGet("/api/events/export?format=csv&q=hidden-search");

        JsonNode newest = toolgate.apiGet("/api/audit?limit=3").json();
        JsonNode older =
                toolgate.apiGet("/api/audit?before=" + newest.get("next")).json();
        assertThat(newest.findValuesAsText("detail"))
                .containsExactly("GET /api/events/export", "Removed the webhook.", "Set the webhook.");
        assertThat(older.findValuesAsText("detail"))
                .map(detail -> detail.replaceFirst("\\d+", "N"))
                .containsExactly("Revision N: deleted upstream 'audited'.", "Revision N: created upstream 'audited'.");
        assertThat(older.get("next").isNull()).isTrue();
        assertThat(older.at("/data/0").toString())
                .contains("\"actor\":\"admin key\",\"address\":\"127.0.0.1\",\"tenant\":\"default\"");
        assertThat(toolgate.apiGet("/api/audit?to=2001-01-01").json().get("data"))
                .isEmpty();
        assertThat(toolgate.apiGet("/api/audit?evnt=login").body()).contains("400", "evnt");
        assertThat(toolgate.apiGet("/api/audit?event=logon").body()).contains("400", "login_failed");
    }

    @Test
    void aFloodOfOneEventPushesOutOnlyItsOwnKind() {
        AuditLog audit = toolgate.bean(AuditLog.class);
        audit.record(AuditEvent.CHANGE, "ann", null, "Before the flood.");
        jdbc.sql("insert into audit_log (event, detail) select 'login_failed', '' from generate_series(1, ?)")
                .param(AuditLog.KEPT + 10)
                .update();
        jdbc.sql("select setval('audit_log_id_seq', (max(id) / :every + 2) * :every - 1) from audit_log")
                .param("every", AuditLog.TRIM_EVERY)
                .query()
                .listOfRows();
        audit.record(AuditEvent.LOGIN_FAILED, null, null, "The last of it.");

        assertThat(jdbc.sql("select count(*) from audit_log group by event order by event")
                        .query(Integer.class)
                        .list())
                .containsExactly(1, AuditLog.KEPT);
    }
}
