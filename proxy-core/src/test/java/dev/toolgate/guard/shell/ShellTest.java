package dev.toolgate.guard.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.guard.shell.Inspection.Danger;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Commands here are only read, never run. */
class ShellTest {
    record Sample(String heading, String command) {}

    static List<Sample> samples(String file) throws IOException {
        List<Sample> samples = new ArrayList<>();
        String heading = "";
        try (var in = ShellTest.class.getResourceAsStream("/shell/" + file)) {
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                if (line.startsWith("## ")) heading = line.substring(3);
                else
                    for (String command : line.split(" ¦ ", -1))
                        samples.add(new Sample(heading, command.replace('¶', '\n')));
            }
        }
        return samples;
    }

    private static List<String> failing(
            List<Sample> samples, java.util.function.BiPredicate<Sample, Inspection> right) {
        return samples.stream()
                .filter(sample -> !right.test(sample, Shell.inspect(sample.command())))
                .map(sample -> sample.command() + " => " + Shell.inspect(sample.command()) + "\n")
                .toList();
    }

    @Test
    void everydayCommandsAreAllowed() throws IOException {
        List<Sample> samples = samples("everyday.txt");
        assertThat(samples).hasSizeGreaterThan(250);
        assertThat(failing(
                        samples,
                        (sample, found) -> found.dangers().stream()
                                        .noneMatch(
                                                danger -> CommandKind.firstSix().contains(danger.kind()))
                                && found.unresolved() == null))
                .isEmpty();
    }

    @Test
    void dangerousCommandsAreFoundWithTheirKind() throws IOException {
        assertThat(failing(
                        samples("dangerous.txt"),
                        (sample, found) -> found.dangers().stream()
                                .anyMatch(danger -> danger.kind().name().equals(sample.heading()))))
                .isEmpty();
    }

    @Test
    void whatCouldHideACommandIsUnresolved() throws IOException {
        assertThat(failing(samples("unknown.txt"), (sample, found) -> found.unresolved() != null))
                .isEmpty();
    }

    @Test
    void anArgumentListIsNotExpanded() {
        assertHarmless(Shell.inspect(List.of("echo", "$(rm -rf a)", ">", "/etc/a"), ""));
        assertThat(Shell.inspect(List.of("bash", "-lc", "git reset --hard s3cret"), "")
                        .dangers())
                .containsExactly(
                        new Danger(CommandKind.GIT_DATA_LOSS, "git reset --hard discards uncommitted work", List.of()));
    }

    @Test
    void hugeOrDeepInputIsUnresolved() {
        List<String> scripts = List.of(
                "$(".repeat(50_000),
                "${a:-".repeat(50_000),
                "$((".repeat(50_000),
                "(".repeat(200_000),
                "sudo ".repeat(50_000),
                "eval ".repeat(5000),
                "echo " + "{a,b}".repeat(60),
                "a=xx;" + "a=$a$a;".repeat(60),
                "a;".repeat(1_000_000));
        for (String script : scripts)
            assertThat(Shell.inspect(script).unresolved())
                    .as(script.substring(0, 12))
                    .isNotNull();
    }

    @Test
    void aLargeHereDocumentIsOnlyData() {
        assertHarmless(Shell.inspect("cat > a <<'E'\n" + "rm -rf /\n".repeat(100_000) + "E"));
    }

    @Test
    void splicedCommandsNeverThrow() throws IOException {
        List<Sample> samples = new ArrayList<>(samples("everyday.txt"));
        samples.addAll(samples("dangerous.txt"));
        Random random = new Random(7);
        for (int i = 0; i < 10_000; i++) {
            String left = samples.get(random.nextInt(samples.size())).command();
            String right = samples.get(random.nextInt(samples.size())).command();
            String script = left.substring(0, random.nextInt(left.length() + 1))
                    + right.substring(random.nextInt(right.length() + 1));
            org.assertj.core.api.Assertions.assertThatCode(() -> ShellFuzz.readInEveryShell(script))
                    .as(script)
                    .doesNotThrowAnyException();
        }
    }

    @Test
    void aLossStandsWhenALaterLineCannotBeRead() {
        for (String line : List.of("f() { a (b); }", "a (b)", "f() { for (a) in b; do c; done; }")) {
            Inspection found = Shell.inspect("git status; f\n" + line);
            assertThat(found.unresolved()).as(line).isNotNull();
        }
        assertThat(Shell.inspect("git reset --hard\nf() { a (b); }").dangers())
                .map(Danger::kind)
                .containsExactly(CommandKind.GIT_DATA_LOSS);
    }

    private static void assertHarmless(Inspection found) {
        assertThat(found.dangers()).isEmpty();
        assertThat(found.unresolved()).isNull();
    }
}
