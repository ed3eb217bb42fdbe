package dev.toolgate.app.cli.backup;

import dev.toolgate.app.database.SingleConnection;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.launch.secrets.SecretBox;
import dev.toolgate.app.upstreams.SealedKeys;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.springframework.dao.DataAccessException;

/** Writes an archive of one moment, beside a Toolgate that may be running. Rows are streamed, so its size needs no memory. */
public final class Backup {
    private final Installation source;
    private final Connection connection;
    private final SchemaCatalog catalogue;
    private final Consumer<String> warnings;

    private Backup(Installation source, Connection connection, Consumer<String> warnings) {
        this.source = source;
        this.connection = connection;
        this.catalogue = new SchemaCatalog(connection);
        this.warnings = warnings;
    }

    /** The file appears whole or not at all. Throws {@link StartFailure}. */
    public static Manifest write(Installation source, Path file, Consumer<String> warnings) {
        Path folder = file.toAbsolutePath().getParent();
        if (file.toString().equals("-"))
            throw new StartFailure("A backup is not written to standard output. Name a file.");
        if (folder == null || Files.exists(file))
            throw new StartFailure(file + " exists already, and a backup overwrites nothing. Name a new file.");
        if (!Files.isDirectory(folder)) throw new StartFailure("There is no folder " + folder + ".");
        String url = source.databaseUrl();
        try (SingleConnection database =
                url == null ? SingleConnection.toExisting(source.dataDir()) : SingleConnection.toOutside(url)) {
            Path draft = Files.createTempFile(folder, ".toolgate-backup", ".part"); // owner-only from its first moment
            draft.toFile().deleteOnExit();
            try {
                Manifest manifest = new Backup(source, database.get(), warnings).writeTo(draft);
                Files.move(draft, file);
                return manifest;
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException | SQLException | DataAccessException e) {
            throw FailureText.explain("The backup failed, and no file was written", e);
        }
    }

    private Manifest writeTo(Path draft) throws IOException, SQLException {
        catalogue.prepareSession();
        if (!catalogue.isToolgates())
            throw new StartFailure("That database has no tables of Toolgate's, so there is nothing to back up.");
        try (FileChannel disk = FileChannel.open(draft, StandardOpenOption.WRITE);
                var zip = new ZipOutputStream(new BufferedOutputStream(Channels.newOutputStream(disk), 1 << 16))) {
            zip.setLevel(Deflater.BEST_SPEED);
            Integer secretMark = addSecret(zip);
            // First: a call leaves the spool only once it is committed, so it is in this copy or in the snapshot.
            addSpool(zip);
            beginSnapshot();
            String moment = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
            List<Manifest.Table> tables = new ArrayList<>();
            for (Manifest.Table table : catalogue.tables()) tables.add(addRows(zip, table));
            var manifest = new Manifest(
                    Manifest.FORMAT, moment, catalogue.schemaVersion(), secretMark, tables, catalogue.sequences());
            add(
                    zip,
                    Archive.MANIFEST,
                    Archive.JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
            zip.finish();
            zip.flush();
            disk.force(true);
            return manifest;
        }
    }

    /** Whoever gives the secret in a variable means to keep it off the disk, so only the file is copied. */
    private @Nullable Integer addSecret(ZipOutputStream zip) throws IOException {
        if (Files.exists(source.secretFile())) add(zip, Archive.SECRET, Files.readAllBytes(source.secretFile()));
        SecretBox secret = source.secret();
        if (source.secretVariable() != null)
            warnings.accept(
                    "TOOLGATE_SECRET_KEY is not in the backup. Keep it: a restored Toolgate needs it to read stored keys.");
        if (secret == null) {
            warnings.accept(
                    "There is no " + source.secretFile()
                            + ", so the backup has no secret key. Keep the TOOLGATE_SECRET_KEY that Toolgate runs with, or give its --data-dir.");
            return null;
        }
        List<String> unreadable = SealedKeys.unreadable(catalogue.jdbc(), secret);
        if (unreadable.isEmpty()) return secret.keyMark();
        warnings.accept("The secret key found here does not open the stored key of: " + String.join(", ", unreadable)
                + ". Keep the TOOLGATE_SECRET_KEY that Toolgate runs with, or give its --data-dir.");
        return null;
    }

    private void addSpool(ZipOutputStream zip) throws IOException {
        if (!Files.isDirectory(source.spool())) return;
        List<Path> files;
        try (Stream<Path> all = Files.list(source.spool())) {
            files = all.filter(file -> file.getFileName().toString().matches(Archive.SPOOL_FILE))
                    .toList();
        }
        for (Path file : files) {
            byte[] lines;
            try {
                lines = Files.readAllBytes(file);
            } catch (NoSuchFileException storedMeanwhile) {
                continue;
            }
            int whole = lines.length; // the last line may still be being written
            while (whole > 0 && lines[whole - 1] != '\n') whole--;
            add(zip, Archive.SPOOL + file.getFileName(), Arrays.copyOf(lines, whole));
        }
    }

    /** The locks come before the snapshot, so that no partition in it is dropped. They hold up no reader or writer. */
    private void beginSnapshot() throws SQLException {
        String tables = catalogue.names().stream().map(SchemaCatalog::quote).collect(Collectors.joining(", "));
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        connection.setAutoCommit(false);
        catalogue.jdbc().sql("lock table " + tables + " in access share mode").update();
    }

    private Manifest.Table addRows(ZipOutputStream zip, Manifest.Table table) throws IOException, SQLException {
        zip.putNextEntry(new ZipEntry(Archive.entryOf(table)));
        var rows = new BufferedOutputStream(zip, 1 << 16);
        long count = connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyOut("copy " + table.withColumns() + " to stdout", rows);
        rows.flush();
        return table.withRows(count);
    }

    private static void add(ZipOutputStream zip, String name, byte[] content) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content);
    }
}
