package dev.toolgate.app.verifier.prompts;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.snapshot.VerifierSetup;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PromptApiTest {
    private final RunningToolgate toolgate = RunningToolgate.get();
    private final String tenant = "prompts-" + UUID.randomUUID();

    @BeforeEach
    void addTenant() {
        toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}");
    }

    @AfterEach
    void removeTenant() {
        assertThat(RunningToolgate.send(toolgate.api("/api/tenants/" + tenant).DELETE())
                        .status())
                .isEqualTo(204);
    }

    private String at(String path) {
        return "/api/verifier/prompts/" + path + (path.contains("?") ? "&" : "?") + "tenant=" + tenant;
    }

    private RunningToolgate.Reply put(String path, String text) {
        return put(path, text.getBytes(UTF_8));
    }

    private RunningToolgate.Reply put(String path, byte[] file) {
        return RunningToolgate.send(toolgate.api(at(path))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .PUT(HttpRequest.BodyPublishers.ofByteArray(file)));
    }

    private VerifierSetup live(String tenant) {
        return toolgate.bean(LiveSnapshot.class).get().tenant(tenant).verifier();
    }

    @Test
    void aVersionHoldsAtOnceInItsTenantAloneAndARollbackAddsOne() {
        String stock = live(tenant).verifier().text();
        assertThat(put("verifier", "Be strict.").json().path("warnings")).hasSize(2);
        assertThat(put("verifier", "Be strict.").json().path("version").asInt()).isEqualTo(2);
        assertThat(live(tenant).verifier()).isEqualTo(new VerifierSetup.Prompt(2, "Be strict."));
        assertThat(live("default").verifier().text()).isNotEqualTo("Be strict.");

        JsonNode restored =
                toolgate.apiPost(at("verifier/versions/1/rollback"), "").json();
        assertThat(restored.path("restored_from").asInt()).isEqualTo(1);
        assertThat(restored.path("warnings")).isEmpty();
        assertThat(live(tenant).verifier()).isEqualTo(new VerifierSetup.Prompt(3, stock));
        assertThat(toolgate.apiGet(at("verifier/versions")).json().findValuesAsText("version"))
                .containsExactly("3", "2", "1");
    }

    @Test
    void aFileKeepsItsTextWhateverItsEncoding() {
        put("verifier", "```\r\nSoyez sévère.\r\n```".getBytes(UTF_16));
        assertThat(toolgate.apiGet(at("verifier/versions/2/download")).body()).isEqualTo("```\nSoyez sévère.\n```");
    }

    @Test
    void whatCannotBeAPromptIsRefused() {
        assertThat(put("steering", "No placeholder.").body()).contains("must hold {quality_verifier_steering_message}");
        for (String text : List.of("", " \n", "text\0", "x".repeat(50_001)))
            assertThat(put("verifier", text).status()).isEqualTo(400);
        assertThat(put("other", "Text.").status()).isEqualTo(404);
        assertThat(toolgate.apiPost(at("verifier/versions/9/rollback"), "").status())
                .isEqualTo(404);
        assertThat(live(tenant).steering().version()).isEqualTo(1);
    }

    @Test
    void aSecondEditOfOneVersionIsRefused() {
        put("verifier?base=1", "Mine.");
        assertThat(put("verifier?base=1", "Theirs.").status()).isEqualTo(409);
        assertThat(live(tenant).verifier().text()).isEqualTo("Mine.");
    }
}
