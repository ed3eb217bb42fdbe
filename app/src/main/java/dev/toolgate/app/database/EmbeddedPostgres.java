package dev.toolgate.app.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

/**
 * A PostgreSQL server in the data folder: durable, on loopback TCP alone, behind a generated password. pg_ctl puts it
 * in a session of its own, so a terminal's Ctrl-C does not reach it before the last events are written.
 */
final class EmbeddedPostgres {
    static final String CLUSTER = "database";

    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    private static final String PASSWORD_FILE = "database-password";
    private static final Duration ORPHANS_LIMIT = Duration.ofSeconds(30);
    private static final Duration BETWEEN_REVIVALS = Duration.ofSeconds(10);

    private final DataFolder folder;
    private final PostgresPrograms programs;
    private final Path cluster;
    private final Path log;
    private int port;
    private Instant nextRevival = Instant.MIN;
    private boolean revivalFailed;

    EmbeddedPostgres(DataFolder folder) {
        this.folder = folder;
        this.programs = new PostgresPrograms(folder);
        this.cluster = folder.resolve(CLUSTER);
        this.log = folder.resolve("postgres.log");
    }

    DatabaseAddress start() {
        // pg_ctl hands its paths to a shell, inside double quotes.
        if (cluster.toString().matches("(?s).*[\"$`\\\\].*")) {
            throw new StartFailure(
                    "PostgreSQL cannot run in a folder with \", $, ` or \\ in its path. Choose another --data-dir.");
        }
        try {
            programs.unpack();
            if (!Files.isDirectory(cluster)) create();
            if (!Files.exists(folder.resolve(PASSWORD_FILE))) {
                throw new StartFailure(
                        "The embedded database's password is missing. Restore " + folder.resolve(PASSWORD_FILE) + ".");
            }
            // A Toolgate that was killed leaves its server running, or only the server's pid file.
            stop();
            port = freePort();
            launch();
            return address(folder.secret(PASSWORD_FILE), String.valueOf(port));
        } catch (IOException e) {
            throw new StartFailure("The embedded database did not start: " + e.getMessage(), e);
        }
    }

    /** The server that another process runs in the data folder with this real path. */
    static Optional<DatabaseAddress> runningIn(Path folder) throws IOException {
        Path cluster = folder.resolve(CLUSTER);
        if (!isRunning(cluster)) return Optional.empty();
        String password = Files.readString(folder.resolve(PASSWORD_FILE)).strip();
        return pidFile(cluster).skip(3).findFirst().map(port -> address(password, port));
    }

    private static DatabaseAddress address(String password, String port) {
        return DatabaseAddress.parse(
                "postgres://toolgate:" + password + "@127.0.0.1:" + port + "/postgres?sslmode=disable");
    }

    /** Starts the server again if it has died, on the port that the pool knows. */
    void revive() {
        try {
            if (Instant.now().isBefore(nextRevival) || isRunning(cluster)) return;
            if (!revivalFailed) LOG.warn("The embedded database has stopped. Starting it again.");
            launch();
            revivalFailed = false;
        } catch (IOException | StartFailure e) {
            if (!revivalFailed)
                LOG.warn("The embedded database did not start, and will be tried again: {}", e.getMessage());
            revivalFailed = true;
            nextRevival = Instant.now().plus(BETWEEN_REVIVALS);
        }
    }

    /** Made under another name, so that an interrupted first start leaves no half of a database. */
    private void create() throws IOException {
        Path draft = folder.resolve("database.creating");
        FileSystemUtils.deleteRecursively(draft);
        folder.secret(PASSWORD_FILE);
        programs.run(
                "initdb",
                "--pgdata=" + draft,
                "--username=toolgate",
                "--auth=scram-sha-256",
                "--pwfile=" + folder.resolve(PASSWORD_FILE),
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8",
                // Stretching makes a random password no harder to guess, and slows each connection.
                "--set=scram_iterations=1",
                "--set=jit=off",
                "--set=log_checkpoints=off",
                "--set=log_min_error_statement=panic",
                "--set=log_error_verbosity=terse");
        Files.move(draft, cluster, StandardCopyOption.ATOMIC_MOVE);
    }

    /** The processes of a killed server end by themselves, and until they have, PostgreSQL refuses to start another. */
    private void launch() throws IOException {
        if (Files.exists(log) && !revivalFailed)
            Files.move(log, folder.resolve("postgres.previous.log"), StandardCopyOption.REPLACE_EXISTING);
        // A copy or a restore can loosen these, and PostgreSQL then refuses to run.
        Files.setPosixFilePermissions(cluster, PosixFilePermissions.fromString("rwx------"));
        Instant limit = Instant.now().plus(ORPHANS_LIMIT);
        while (true) {
            try {
                runServer();
                return;
            } catch (IOException e) {
                if (!String.valueOf(e.getMessage()).contains("is still in use")
                        || Instant.now().isAfter(limit)) throw e;
            }
        }
    }

    private void runServer() throws IOException {
        Files.deleteIfExists(log);
        Files.deleteIfExists(cluster.resolve("postmaster.pid"));
        try {
            programs.run(
                    "pg_ctl",
                    "start",
                    "--wait",
                    "--timeout=600",
                    "--pgdata=" + cluster,
                    "--log=" + log,
                    "--options=-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=");
        } catch (IOException e) {
            throw Files.exists(log) ? new IOException(PostgresPrograms.lastLines(log) + " (from " + log + ")", e) : e;
        }
    }

    void stop() throws IOException {
        if (isRunning(cluster)) programs.run("pg_ctl", "stop", "--wait", "--mode=fast", "--pgdata=" + cluster);
    }

    /** The pid alone proves nothing: after a reboot, or in a copied folder, it is some other process's. */
    private static boolean isRunning(Path cluster) throws IOException {
        return pidFile(cluster)
                .findFirst()
                .filter(pid -> pid.matches("\\d{1,10}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .flatMap(process -> process.info().commandLine())
                .filter(command -> command.contains("postgres -D " + cluster + " "))
                .isPresent();
    }

    /** Its first line is the pid, and its fourth the port. */
    private static Stream<String> pidFile(Path cluster) throws IOException {
        Path file = cluster.resolve("postmaster.pid");
        return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).lines() : Stream.empty();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
