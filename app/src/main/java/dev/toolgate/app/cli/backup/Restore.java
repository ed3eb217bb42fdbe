package dev.toolgate.app.cli.backup;

import dev.toolgate.app.database.SingleConnection;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.launch.secrets.SecretBox;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Consumer;
import org.flywaydb.core.api.FlywayException;
import org.springframework.dao.DataAccessException;

/** Fills an empty database from an archive, in one transaction. Later migrations are left to the next start. */
public final class Restore {
    private Restore() {}

    /** Throws {@link StartFailure}. */
    public static Manifest from(Path file, Installation target, Consumer<String> warnings) {
        try (Archive archive = Archive.open(file)) {
            Manifest manifest = archive.verified();
            String url = target.databaseUrl();
            try (DataFolder folder = DataFolder.lock(target.dataDir());
                    SingleConnection database =
                            url == null ? SingleConnection.toEmbedded(folder) : SingleConnection.toOutside(url)) {
                fill(database.get(), archive, manifest, target, warnings);
            }
            warnOfAnotherSecret(manifest, target, warnings);
            return manifest;
        } catch (IOException | SQLException | DataAccessException | FlywayException e) {
            throw FailureText.explain("Nothing was restored", e);
        }
    }

    /** Closing the connection undoes all that was not committed. */
    private static void fill(
            Connection connection, Archive archive, Manifest manifest, Installation target, Consumer<String> warnings)
            throws IOException, SQLException {
        SchemaCatalog catalogue = new SchemaCatalog(connection);
        catalogue.prepareSession();
        if (!catalogue.isEmpty())
            throw new StartFailure(
                    target.databaseUrl() == null
                            ? "The data folder " + target.dataDir()
                                    + " has a database already, and a restore overwrites nothing. Move it away, or choose another --data-dir."
                            : "That database has tables already, and a restore overwrites nothing. Give --database-url an empty one.");
        connection.setAutoCommit(false);
        try (RestoredFiles files = new RestoredFiles(archive, target)) {
            files.write();
            Migrations.runUpTo(manifest.schemaVersion(), connection);
            new TableLoader(connection, archive).load(manifest, warnings);
            connection.commit();
            files.keep();
        }
    }

    private static void warnOfAnotherSecret(Manifest manifest, Installation target, Consumer<String> warnings)
            throws IOException {
        SecretBox secret = target.secret();
        if (secret == null || !Objects.equals(manifest.secretKeyMark(), secret.keyMark()))
            warnings.accept(
                    "The secret key here is not known to be that of the Toolgate that was backed up. Start with TOOLGATE_SECRET_KEY as that one had it,"
                            + " or enter provider keys, MCP headers and webhooks again.");
    }
}
