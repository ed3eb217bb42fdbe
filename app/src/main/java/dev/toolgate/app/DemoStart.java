package dev.toolgate.app;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.demo.Demo;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine;

/** What {@code --demo} adds to a start: a throwaway data folder before it, and the scripted agents after. */
final class DemoStart {
    private static final String ADMIN_KEY = "TOOLGATE_ADMIN_KEY";

    private DemoStart() {}

    /** The same flags, with a new data folder and an admin key for the demo to set itself up with. */
    static Options options(Options given, String[] args) {
        if (given.databaseUrl() != null || given.config() != null) {
            throw new StartFailure(
                    "--demo brings its own database and configuration. Leave out --database-url and --config.");
        }
        if (given.serving().tls()) throw new StartFailure("The demo's agents speak plain HTTP. Leave out --tls-cert.");
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.put(
                ADMIN_KEY,
                requireNonNullElse(given.variable(ADMIN_KEY), UUID.randomUUID().toString()));
        try {
            CommandLine command = Options.commandLine(environment);
            command.parseArgs(Stream.concat(
                            Stream.of(args), Stream.of("--data-dir=" + Files.createTempDirectory("toolgate-demo")))
                    .toArray(String[]::new));
            return command.getCommand();
        } catch (IOException e) {
            throw new StartFailure("Cannot make a folder for the demo: " + e.getMessage(), e);
        }
    }

    static void run(Node node, Options options) {
        node.own(() -> FileSystemUtils.deleteRecursively(options.dataDir()));
        node.start();
        try {
            node.own(new Demo(node.adminUrl(), requireNonNull(options.variable(ADMIN_KEY))))
                    .play(node.proxyUrl());
        } catch (IOException | InterruptedException e) {
            throw new StartFailure("The demo could not be set up: " + e.getMessage(), e);
        }
    }
}
