package dev.toolgate.app.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.security.auth.module.UnixSystem;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.springframework.util.FileSystemUtils;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs, which the jar carries: unpacks them once, and runs them. */
final class PostgresPrograms {
    private static final String ADVICE = " Or use an outside PostgreSQL, with --database-url.";

    private final Path home;
    private final Path output;
    private final String archive = "postgres-" + platform() + ".txz";

    PostgresPrograms(DataFolder folder) {
        this.home =
                folder.resolve("postgres-" + (platform().startsWith("darwin") ? "17.11" : "17.12") + "-" + platform());
        this.output = folder.resolve("postgres-command.log");
    }

    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String processor = System.getProperty("os.arch");
        return (system.startsWith("mac") ? "darwin" : system) + "-"
                + switch (processor) {
                    case "amd64" -> "x86_64";
                    case "aarch64" -> "arm_64";
                    default -> processor;
                };
    }

    void unpack() throws IOException {
        if (Files.isDirectory(home)) return;
        InputStream packed = PostgresPrograms.class.getResourceAsStream("/" + archive);
        if (packed == null)
            throw new StartFailure("This jar has no embedded PostgreSQL for " + platform()
                    + ". A release build has it for Linux and macOS, on x86-64 and ARM. On Windows, use WSL." + ADVICE);
        Path draft = home.resolveSibling("postgres.unpacking");
        FileSystemUtils.deleteRecursively(draft);
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(packed)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.isDirectory()) continue;
                Path file = entry.resolveIn(draft);
                Files.createDirectories(file.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
                } else {
                    Files.copy(tar, file);
                    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
                }
            }
        }
        Files.move(draft, home, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Throws IOException, with the program's last words, if it fails. */
    void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        // PostgreSQL refuses root. In a user namespace it has no privileges, and its files still belong to root.
        if (new UnixSystem().getUid() == 0) {
            requireUserNamespaces();
            command.addAll(List.of("unshare", "-U"));
        }
        command.add(home.resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        if (exitStatus(command) != 0) throw new IOException(program + " said: " + lastLines(output));
    }

    private void requireUserNamespaces() {
        String reason;
        try {
            if (exitStatus(List.of("unshare", "-U", "true")) == 0) return;
            reason = lastLines(output);
        } catch (IOException e) {
            reason = "unshare was not found";
        }
        throw new StartFailure("PostgreSQL does not run as root, and 'unshare -U' cannot drop root here (" + reason
                + "). Run Toolgate as an ordinary user." + ADVICE);
    }

    private int exitStatus(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        // Neither provider keys nor the PG* settings of another database belong in its environment.
        builder.environment().keySet().retainAll(Set.of("PATH", "LD_LIBRARY_PATH"));
        builder.environment().put("LC_ALL", "C");
        return builder.start().onExit().join().exitValue();
    }

    static String lastLines(Path file) throws IOException {
        List<String> lines = new String(Files.readAllBytes(file), UTF_8)
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
        return String.join(" ", lines.subList(Math.max(0, lines.size() - 3), lines.size()));
    }
}
