package dev.toolgate.app.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.launch.secrets.SecretBox;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** What each released schema held opens in this build. */
class MigrationsTest {
    private static final String SECRET = "the secret of the release";

    @Test
    void theRowsOfSchema15AreAllThere() {
        String url = RunningToolgate.get().newDatabase("released_15");
        DatabaseAddress address = DatabaseAddress.parse(url);
        var source = new DriverManagerDataSource(address.jdbcUrl(), address.properties());
        Flyway.configure().dataSource(source).target("15").load().migrate();
        JdbcClient jdbc = JdbcClient.create(source);
        jdbc.sql("update upstreams set sealed_key = ? where name = 'openai'")
                .param(new SecretBox(SECRET).seal("stored-key", "upstream https://api.openai.com/v1"))
                .update();

        jdbc.sql("select ensure_events_partition(current_date)").query().listOfRows();
        for (String message : List.of("Tool 'a' denied by default action", "Rate limit of MCP server 'm' reached"))
            jdbc.sql("""
            insert into events select (left(first_event_id(now())::text, 28) || left(md5(:message), 8))::uuid, now(), 1, true, true, false,
                false, 'default', 'blocked', 'r', 'robot', 'talk', 'mcp', 'm', '', '', 'call', 'a', null, 'function', 'deny', null,
                null, :message, null, null, null, null, '{}'""").param("message", message).update();

        jdbc.sql(
                        "insert into rollups values ('default', 3600, 'agent', date_trunc('hour', now() - interval '5 hours', 'UTC'), 'robot', '', 0, 2, 0, 0, 0, now())")
                .update();

        RunningToolgate upgraded = RunningToolgate.on(url, SECRET);
        try {
            assertThat(upgraded.apiGet("/api/overview").body())
                    .contains("\"name\":\"robot\",\"allowed\":0,\"blocked\":2", "\"tokens_by_agent\":[]");
            assertThat(upgraded.apiGet("/api/upstreams/openai").body())
                    .contains("\"key\":\"stored\"", "\"headers\":[]");
            assertThat(upgraded.apiGet("/api/verifier/prompts/steering/versions")
                            .json()
                            .get("data"))
                    .hasSize(1);
            assertThat(jdbc.sql("select cause from events order by message")
                            .query(String.class)
                            .list())
                    .containsExactly("rate_limit", null);
            assertThat(upgraded.apiGet("/api/events").json().findValuesAsText("conversation"))
                    .containsExactly("talk", "talk");
            assertThat(upgraded.apiPost("/api/verifier/cases/starter", "").body())
                    .contains("\"added\":32");
            assertThat(upgraded.apiGet("/api/export").body()).doesNotContain("tools:");
            assertThat(upgraded.apiGet("/api/conversations").body())
                    .contains("\"id\":\"talk\",\"agent\":\"robot\"", "\"calls\":2,\"blocked\":2");
        } finally {
            upgraded.stop();
        }
    }
}
