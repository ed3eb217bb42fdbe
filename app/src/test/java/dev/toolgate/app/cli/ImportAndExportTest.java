package dev.toolgate.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.testing.SelfSigned;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportAndExportTest {
    private final RunningToolgate app = RunningToolgate.get();
    private final String tenant = "t-" + UUID.randomUUID();
    private final Map<String, String> environment = Map.of(
            "TOOLGATE_ADMIN_KEY",
            RunningToolgate.ADMIN_KEY,
            "TOOLGATE_ADMIN_PORT",
            String.valueOf(URI.create(app.adminUrl()).getPort()));

    @BeforeEach
    void makeATenant() {
        assertThat(app.apiPost("/api/tenants", "name: " + tenant).status()).isEqualTo(201);
    }

    @AfterEach
    void removeIt() {
        RunningToolgate.send(app.api("/api/tenants/" + tenant).DELETE());
    }

    @Test
    void aDocumentIsTriedImportedExportedAndReplaced() {
        String first = "policies: [{name: prüfung, rules: [{tool: bash, action: deny}]}]";
        assertThat(send(first, "--dry-run").succeeded().out())
                .contains("created policy 'prüfung'", "nothing was changed");
        assertThat(export()).doesNotContain("prüfung");

        assertThat(send(first).succeeded().out()).endsWith("<stdin>: imported\n");
        assertThat(export())
                .contains("prüfung")
                .isEqualTo(app.apiGet("/api/export?tenant=" + tenant).body());
        assertThat(send(export()).succeeded().out()).isEqualTo("<stdin>: no changes\n");

        assertThat(send("policies: []", "--replace", "--url", app.adminUrl() + "/ui/policies?x=1")
                        .succeeded()
                        .out())
                .contains("deleted policy 'prüfung'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "policies: [{name: a, mode: loud}]",
                "policies: [{name: a, rules: [{tool: [], action: deny}], default: deny}]",
                "policies: [{name: a, tests: [{tool: x, expect: deny}]}]",
                "policies: [{name: a, applies_to: {models: 'anthropic:*'}, rules: [{tool: x, action: deny}], tests: [{tool: x, model: 'anthropic:m', expect: deny}]}]",
                "{upstreams: [{name: u, base_url: 'http://127.0.0.1:9/v1', models: 'q*', aliases: {quick: big}}], policies: [{name: a, applies_to: {models: 'u:big'}, rules: [{tool: x, action: deny}], tests: [{tool: x, model: quick, expect: deny}]}]}",
                "[{\"toolName\": \"*\", \"action\": \"deny\"}, {\"toolName\": \"x*\", \"action\": \"allow\"}]"
            })
    void aCheckSaysWhatAnImportSays(String document) {
        Run checked = Run.fed(document, Map.of(), "check", "-");
        Run imported = send(document, "--dry-run", "--replace");
        assertThat(checked.status()).isEqualTo(imported.status());
        assertThat(checked.err().replace("<stdin>:1:", "<stdin>:"))
                .isEqualTo(imported.err().replace("<stdin>:1:", "<stdin>:"));
    }

    @Test
    void aWrongKeyPortTenantOrAddressIsNamed() throws IOException {
        assertThat(Run.of(Map.of(), "export", "--url", app.adminUrl()).failure())
                .contains("Set TOOLGATE_ADMIN_KEY");
        for (String key : List.of("hunter2", "hunter2\nx"))
            assertThat(Run.of(Map.of("TOOLGATE_ADMIN_KEY", key), "export", "--url", app.adminUrl())
                            .failure())
                    .contains("TOOLGATE_ADMIN_KEY")
                    .doesNotContain("hunter2");
        assertThat(send("policies: []", "--url", app.proxyUrl()).failure()).contains("is the proxy's port");
        assertThat(Run.of(environment, "export", "--url", app.proxyUrl() + "/v1")
                        .failure())
                .contains("is the proxy's port");
        assertThat(Run.of(environment, "export", "--tenant", "a&b").failure()).contains("404", "a&b");
        assertThat(Run.of(environment, "export", "--url", "127.0.0.1").failure())
                .contains("--url must look like");
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            String url = "http://127.0.0.1:" + notListening.getLocalPort();
            assertThat(Run.of(environment, "export", "--url", url).failure()).contains("Nothing answers at " + url);
        }
    }

    @Test
    void anOwnCertificateNeedsItsFlagAndAnotherServersPageIsNoExport(@TempDir Path folder) throws Exception {
        Path store = SelfSigned.store(folder, "ip:127.0.0.1");
        Path pem = SelfSigned.pem(store);
        try (ScriptedProvider stranger = new ScriptedProvider(SelfSigned.context(store))) {
            stranger.answers(Answer.json("{}"));
            String url = "https://127.0.0.1:" + stranger.port();
            assertThat(Run.of(environment, "export", "--url", url).failure()).contains("needs --ca-cert");
            Run run = Run.of(environment, "export", "--url", url, "--ca-cert", pem);
            assertThat(run.failure()).contains("answered 200, and not as Toolgate's admin API does");
            assertThat(run.out()).isEmpty();
        }
    }

    @Test
    void theCommandAndTheApiGiveTheSameSchema() {
        assertThat(Run.of(Map.of(), "schema").succeeded().out())
                .contains("\"definitions\"")
                .isEqualTo(app.apiGet("/api/schema").body());
    }

    private Run send(String document, String... flags) {
        return Run.fed(
                document,
                environment,
                Stream.concat(Stream.of("import", "-", "--tenant", tenant), Stream.of(flags))
                        .toArray());
    }

    private String export() {
        return Run.of(environment, "export", "--tenant", tenant).succeeded().out();
    }
}
