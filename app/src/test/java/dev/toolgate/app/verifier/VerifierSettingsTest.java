package dev.toolgate.app.verifier;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.candidate.Candidates;
import dev.toolgate.app.verifier.prompts.PromptVersions;
import dev.toolgate.snapshot.VerifierSettings;
import java.net.http.HttpRequest;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class VerifierSettingsTest {
    private final RunningToolgate toolgate = RunningToolgate.get();

    @AfterEach
    void turnOff() {
        toolgate.configure("policies: []");
    }

    private VerifierSettings live() {
        return toolgate.bean(LiveSnapshot.class)
                .get()
                .tenant("default")
                .verifier()
                .settings();
    }

    @Test
    void anImportSetsThemAnExportHoldsThemAndReplaceResetsThem() {
        toolgate.configure("verifier: {model: 'openai:critic?temperature=0.3', frequency: 3, keep_text: false}");
        toolgate.apiPost("/api/import", "{\"policies\": []}");
        assertThat(live().frequency()).isEqualTo(3);
        assertThat(live().keepText()).isFalse();
        String export = toolgate.apiGet("/api/export").body();
        assertThat(export).contains("openai:critic?temperature=0.3");
        assertThat(toolgate.apiPost("/api/import", export).json().path("changes"))
                .isEmpty();
        turnOff();
        assertThat(live()).isEqualTo(VerifierSettings.STOCK);
    }

    @Test
    void theSourcesSessionKeysAreRead() {
        var reply = toolgate.apiPost(
                "/api/import", "session: {quality_verifier_model: 'nowhere:critic', quality_verifier_max_history: 7}");
        assertThat(reply.json().path("warnings").toString()).contains("No upstream is named 'nowhere'");
        assertThat(live().maxHistory()).isEqualTo(7);
        assertThat(toolgate.apiPost("/api/import", "session: {quality_verifier_frequency: 2}\nverifier: {frequency: 3}")
                        .body())
                .contains("set twice");
    }

    @Test
    void eachBadValueIsNamedAndNothingIsStored() {
        var reply = RunningToolgate.send(toolgate.api("/api/verifier/settings")
                .PUT(HttpRequest.BodyPublishers.ofString(
                        "model: 'a:b?x'\nfrequency: 0\ntool_followup_weight: 2\nmode: shadow")));
        assertThat(reply.json().path("faults").findValuesAsText("path"))
                .containsExactly("model", "frequency", "tool_followup_weight");
        assertThat(live()).isEqualTo(VerifierSettings.STOCK);
    }

    @Test
    void aFlagOverridesWhatIsStoredAndIsNotStoredItself() {
        var command = Options.commandLine(Map.of());
        command.parseArgs("--quality-verifier-frequency=2", "--quality-verifier-model=");
        var flagged = new VerifierConfiguration(
                toolgate.bean(VerifierSettingsRepository.class),
                toolgate.bean(Tenants.class),
                toolgate.bean(PromptVersions.class),
                toolgate.bean(Candidates.class),
                command.getCommand());
        toolgate.configure("verifier: {model: 'openai:critic', frequency: 5, mode: shadow}");
        VerifierSettings stored = flagged.stored("default");
        assertThat(stored.frequency()).isEqualTo(5);
        assertThat(VerifierFormat.texts(flagged.inForce(stored)))
                .containsEntry("frequency", "2")
                .containsEntry("model", "")
                .containsEntry("mode", "shadow");
    }
}
