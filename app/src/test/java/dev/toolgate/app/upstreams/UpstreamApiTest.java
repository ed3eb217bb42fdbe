package dev.toolgate.app.upstreams;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.provider.StoredKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class UpstreamApiTest {
    private static final String KEY = "sk-very-secret";

    private final RunningToolgate app = RunningToolgate.get();

    private JsonNode save(int port, String more) {
        return app.apiPost(
                        "/api/upstreams",
                        "{name: keyed, models: none, base_url: 'http://127.0.0.1:" + port + "/v1', " + more + "}")
                .json();
    }

    private String liveKey() {
        return live().key();
    }

    private StoredKey live() {
        return (StoredKey) app.bean(LiveSnapshot.class)
                .get()
                .upstreams()
                .named("keyed:m")
                .upstream()
                .access();
    }

    @AfterEach
    void delete() {
        assertThat(RunningToolgate.send(app.api("/api/upstreams/keyed").DELETE())
                        .status())
                .isEqualTo(204);
        assertThat(app.bean(LiveSnapshot.class).get().upstreams().named("keyed:m"))
                .isNull();
    }

    @Test
    void aKeyIsStoredEncryptedAndNeverShown() {
        assertThat(save(1, "api_key: " + KEY).toString())
                .contains("\"key\":\"stored\"")
                .doesNotContain(KEY);
        assertThat(liveKey()).isEqualTo(KEY);
        assertThat(app.apiGet("/api/export").body()
                        + app.apiGet("/api/upstreams").body())
                .contains("keyed")
                .doesNotContain(KEY);
        String row = app.bean(JdbcClient.class)
                .sql("select body::text || encode(sealed_key, 'escape') from upstreams where name = 'keyed'")
                .query(String.class)
                .single();
        assertThat(row).doesNotContain(KEY);
    }

    @Test
    void aKeyOutlivesASaveOnlyAtTheSameAddress() {
        save(1, "api_key: " + KEY);
        save(1, "aliases: {a: b}");
        app.configure("{}");
        assertThat(liveKey()).isEqualTo(KEY);
        assertThat(save(2, "").at("/warnings/0").asText()).contains("removed, because its address changes");
        assertThat(liveKey()).isNull();
    }

    @Test
    void anEmptyKeyRemovesTheStoredOne() {
        save(1, "api_key: " + KEY);
        assertThat(save(1, "api_key: ''").get("key").asText()).isEqualTo("none");
        assertThat(liveKey()).isNull();
    }

    @Test
    void aKeyMayComeFromTheEnvironment() {
        save(1, "api_key_env: " + RunningToolgate.PROVIDER_KEY_VARIABLE);
        assertThat(liveKey()).isEqualTo(RunningToolgate.PROVIDER_KEY);
        assertThat(save(1, "api_key_env: UNSET").at("/warnings/0").asText()).contains("is not set");
    }

    @Test
    void aKeyThatCannotBeOpenedIsReportedAndNotUsed() {
        save(1, "api_key: " + KEY);
        app.bean(JdbcClient.class)
                .sql("update upstreams set sealed_key = sealed_key || 'x'::bytea where name = 'keyed'")
                .update();
        assertThat(save(1, "aliases: {a: b}").get("key").asText()).isEqualTo("unreadable");
        assertThat(liveKey()).isNull();
    }

    @Test
    void headersAreKeptAsAKeyIs() {
        assertThat(save(1, "auth: api-key, headers: {X-Gate: " + KEY + "}").toString())
                .contains("\"auth\":\"api-key\"", "X-Gate")
                .doesNotContain(KEY);
        save(1, "aliases: {a: b}");
        assertThat(live().headers()).containsEntry("X-Gate", KEY);
        assertThat(app.apiGet("/api/export").body()).doesNotContain(KEY);

        assertThat(save(2, "").get("headers")).isEmpty();
    }

    @Test
    void anAddressMayHaveAnUnderscoreAndAQuery() {
        var saved = app.apiPost(
                        "/api/upstreams",
                        "{name: keyed, models: none, base_url: 'http://local_llm:1/v1/?api-version=2'}")
                .json();

        assertThat(saved.at("/upstream/base_url").asText()).isEqualTo("http://local_llm:1/v1?api-version=2");
        assertThat(saved.get("warnings")).isEmpty();
    }
}
