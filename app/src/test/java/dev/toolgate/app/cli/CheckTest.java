package dev.toolgate.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.Toolgate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
    @TempDir
    Path folder;

    @Test
    void everyExampleAndTemplatePassesWithItsTests() throws IOException {
        try (Stream<Path> all = Files.walk(Path.of("..", "examples"))) {
            List<Path> files = all.filter(file -> file.toString().matches(".*\\.(yaml|json)"))
                    .toList();
            Run run = Run.of(
                            Map.of(),
                            Stream.concat(Stream.of("check"), files.stream()).toArray())
                    .succeeded();
            assertThat(run.out())
                    .hasLineCount(files.size())
                    .contains(
                            "toolgate.yaml: ok (policies: 1, tests passed: 2 of 2,",
                            "shieldagent.json: ok (policies: 2,");
        }
    }

    @Test
    void eachFaultHasItsFileAndLineAndTheOtherFilesAreStillChecked() throws IOException {
        Path faulty = Files.writeString(folder.resolve("a.yaml"), "policies:\n  - name: a\n    mode: loud\n");
        Path failing = Files.writeString(folder.resolve("b.yaml"), """
                policies:
                  - name: b
                    tests:
                      - {tool: bash, expect: deny}
                      - {tool: bash, expect: allow}
                      - {tool: bash, expect: deny}
                """);
        Path missing = folder.resolve("c.yaml");
        Run run = Run.fed("policies: []", Map.of(), "check", faulty, failing, missing, folder, "-");
        assertThat(run.status()).isOne();
        assertThat(run.err().lines())
                .containsExactly(
                        faulty + ":3: policies[0].mode: 'loud' is not one of enforce, shadow, off",
                        failing
                                + ":4: Test 1 of policy 'b' fails: a call of 'bash' expects deny, but gets allow from the defaults",
                        failing
                                + ":6: Test 3 of policy 'b' fails: a call of 'bash' expects deny, but gets allow from the defaults",
                        missing + ": there is no such file",
                        folder + ": this is a folder: name the files in it");
        assertThat(run.out()).contains("tests passed: 1 of 3", "<stdin>: ok");
    }

    @Test
    void aWarningFailsOnlyAStrictCheck() {
        String hidden = "policies:\n  - name: p\n    rules: [{tool: '*', action: allow}, {tool: bash, action: deny}]";
        assertThat(Run.fed(hidden, Map.of(), "check", "-").succeeded().err())
                .startsWith("<stdin>:2: warning: Rule 'deny-bash' of policy 'p' can never match");
        assertThat(Run.fed(hidden, Map.of(), "check", "--strict", "-").status()).isOne();
    }

    @Test
    void aCommentInJsonAndAMistypedTenantAreNamed() {
        String rule = "{\"tenantId\": \"Default\", \"toolName\": \"a\", \"action\": \"deny\"}]";
        assertThat(Run.fed("[\n// ours\n" + rule, Map.of(), "check", "-").err())
                .startsWith("<stdin>:2: not valid JSON")
                .contains("comment");
        assertThat(Run.fed("[\n" + rule, Map.of(), "check", "-").err())
                .isEqualTo("<stdin>:2: warning: tenantId: a new Toolgate has no tenant 'Default'\n");
    }

    @Test
    void aBadCommandLineIsExplainedWithoutItsValuesAndHelpListsEachCommand() {
        assertThat(Run.of(Map.of(), "chek").failure()).contains("Unknown command 'chek'", "check, import");
        assertThat(Run.of(Map.of(), "check").failure()).contains("FILE", "toolgate check --help");
        Run secret = Run.of(Map.of(), "export", "--key=hunter2");
        assertThat(secret.failure()).contains("Unknown flag --key.").doesNotContain("hunter2");
        assertThat(secret.status()).isEqualTo(2);

        String usage = Subcommands.usage(dev.toolgate.app.launch.Options.commandLine(Map.of()));
        for (String name : List.of("check", "import", "export", "schema", "backup", "restore")) {
            assertThat(usage).contains("\n  " + name + " ");
            assertThat(Run.of(Map.of(), name, "--help").succeeded().out()).contains("Usage: toolgate " + name);
        }
    }

    @Test
    void aRealCheckWritesUtf8InTheCLocaleAndLeavesNothingBehind() throws Exception {
        Path home = Files.createDirectory(folder.resolve("home"));
        Path classes = folder.resolve("classes.txt");
        Files.writeString(folder.resolve("p.yaml"), """
                policies:
                  - name: prüfung
                    rules: [{when: [{param: command, dangerous_command: true}], action: deny}]
                    tests: [{tool: bash, arguments: {command: ls}, expect: deny}]
                """);
        ProcessBuilder command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Duser.home=" + home,
                        "-Djava.io.tmpdir=" + home,
                        "-Xlog:class+load:file=" + classes,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Toolgate.class.getName(),
                        "check",
                        "p.yaml")
                .directory(folder.toFile())
                .redirectErrorStream(true);
        command.environment().clear();
        Process process = command.start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .startsWith("p.yaml:4: Test 1 of policy 'prüfung' fails");
        assertThat(process.waitFor()).isOne();
        assertThat(home).isEmptyDirectory();
        assertThat(classes)
                .content()
                .contains("org.treesitter")
                .doesNotContain("org.springframework.context", "org.postgresql");
    }
}
