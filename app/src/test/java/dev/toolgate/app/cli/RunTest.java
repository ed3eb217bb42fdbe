package dev.toolgate.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.testing.SelfSigned;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agents here are scripts that write down what they were started with. */
class RunTest {
    @TempDir
    Path folder;

    private Path agent(String name) throws IOException {
        Path script = Files.writeString(
                folder.resolve(name), "#!/bin/sh\n{ echo \"$@\"; /usr/bin/env; } > \"$0.seen\"\nexit 7\n");
        return Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    }

    @Test
    void eachAgentIsPointedAtToolgateAndNeverGetsTheAdminKey() throws IOException {
        String url = RunningToolgate.get().proxyUrl();
        var environment =
                Map.of("HOME", folder.toString(), "TOOLGATE_ADMIN_KEY", "admins-own", "TOOLGATE_KEY", "tg_agent");
        var expected = Map.of(
                "claude",
                "ANTHROPIC_BASE_URL=" + url,
                "codex",
                "base_url=\"" + url + "/v1\"",
                "gemini",
                "GOOGLE_GEMINI_BASE_URL=" + url);
        for (String name : expected.keySet()) {
            assertThat(Run.of(environment, "run", "--url", url, "--", agent(name), "--help")
                            .status())
                    .isEqualTo(7);

            assertThat(folder.resolve(name + ".seen"))
                    .content()
                    .contains(expected.get(name), "--help", "tg_agent")
                    .doesNotContain("admins-own");
        }
        assertThat(folder.toFile().list()).hasSize(6);
    }

    @Test
    void anOwnCertificateNeedsItsFlagAndIsPassedOnToTheAgent() throws Exception {
        Path store = SelfSigned.store(folder, "ip:127.0.0.1");
        Path pem = SelfSigned.pem(store);
        try (var gate = new ScriptedProvider(SelfSigned.context(store))) {
            gate.answers(Answer.json("{}").withHeader("X-Toolgate-Request-Id", "1"));
            String url = "https://127.0.0.1:" + gate.port();
            var environment = Map.of("TOOLGATE_KEY", "tg_agent");

            assertThat(Run.of(environment, "run", "--url", url, "--", agent("claude"))
                            .failure())
                    .contains("needs --ca-cert");
            for (String name : List.of("claude", "codex"))
                Run.of(environment, "run", "--url", url, "--ca-cert", pem, "--", agent(name));
        }

        assertThat(folder.resolve("claude.seen")).content().contains("NODE_EXTRA_CA_CERTS=" + pem);
        assertThat(folder.resolve("codex.seen")).content().contains("CODEX_CA_CERTIFICATE=" + pem);
    }

    @Test
    void noAgentStartsWhereToolgateIsNot() throws IOException {
        String url;
        try (var other = new ScriptedProvider()) {
            url = other.url();
            other.answers(Answer.json("{}"));
            assertThat(Run.of(Map.of(), "run", "--url", url, "--", agent("claude"))
                            .failure())
                    .contains("something else answers there");
        }

        assertThat(Run.of(Map.of(), "run", "--url", url, "--", agent("claude")).failure())
                .contains("Toolgate is not up at " + url);
        assertThat(Run.of(Map.of(), "run", "--url", url, "--", "vim").failure())
                .contains("knows claude, codex and gemini");
        assertThat(folder.resolve("claude.seen")).doesNotExist();
    }
}
