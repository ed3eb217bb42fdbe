package dev.toolgate.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The command as a process of its own, in its own process group, as a terminal would run it. */
final class ToolgateProcess implements AutoCloseable {
    /** A build that runs in the background ignores SIGINT, and its children would inherit that. */
    private static final String AS_FROM_A_TERMINAL = "$SIG{INT} = 'DEFAULT'; setpgrp; exec @ARGV";

    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final Path output;

    ToolgateProcess(Path folder, String... flags) throws IOException {
        this(folder, Map.of(), flags);
    }

    ToolgateProcess(Path folder, Map<String, String> environment, String... flags) throws IOException {
        output = Files.createTempFile(folder, "output", ".txt");
        List<String> command = new ArrayList<>(List.of(
                "perl",
                "-e",
                AS_FROM_A_TERMINAL,
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-PrintWarnings",
                "-Xverify:none",
                "-cp",
                System.getProperty("java.class.path"),
                Toolgate.class.getName(),
                "--port=0",
                "--admin-port=0",
                "--data-dir=" + folder.resolve("data folder")));
        command.addAll(List.of(flags));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().keySet().retainAll(Set.of("PATH"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    String output() throws IOException {
        return Files.readString(output);
    }

    String adminUrl() {
        return greeted("Dashboard");
    }

    String proxyUrl() {
        return greeted("Base URL");
    }

    private String greeted(String label) {
        try {
            return Pattern.compile(label + " +(http://[^/\\s]+)")
                    .matcher(output())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends SIGTERM, and does not wait. */
    void terminate() {
        process.destroy();
    }

    /** The greeting, once it is whole. */
    String ready() throws IOException {
        await().atMost(PATIENCE).until(() -> output().contains("Anthropic") || !process.isAlive());
        assertThat(output()).contains("Toolgate is ready");
        return output();
    }

    /** Expects the start to fail with a single line, and returns that. */
    String failure() throws IOException {
        assertThat(exitStatus()).isIn(1, 2);
        assertThat(output().lines()).singleElement().asString().startsWith("toolgate: ");
        return output();
    }

    void pressCtrlC() throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("perl", "-e", "kill 'INT', -" + process.pid())
                        .start()
                        .waitFor())
                .isZero();
        exitStatus();
    }

    void kill() {
        process.destroyForcibly();
        exitStatus();
    }

    private int exitStatus() {
        await().atMost(PATIENCE).until(() -> !process.isAlive());
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroy();
        exitStatus();
    }
}
