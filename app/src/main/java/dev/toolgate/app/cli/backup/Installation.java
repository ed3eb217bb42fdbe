package dev.toolgate.app.cli.backup;

import dev.toolgate.app.launch.secrets.SecretBox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where one Toolgate keeps its data.
 *
 * @param databaseUrl null for the embedded database
 * @param secretVariable the value of TOOLGATE_SECRET_KEY
 */
public record Installation(
        Path dataDir,
        @Nullable String databaseUrl,
        @Nullable String secretVariable) {
    Path secretFile() {
        return dataDir.resolve(SecretBox.FILE);
    }

    Path spool() {
        return dataDir.resolve("spool");
    }

    /** The secret that a start would use; null if it would make a new one. */
    @Nullable
    SecretBox secret() throws IOException {
        if (secretVariable != null) return new SecretBox(secretVariable);
        try {
            return new SecretBox(Files.readString(secretFile()).strip());
        } catch (NoSuchFileException e) {
            return null;
        }
    }

    @Override
    public String toString() {
        return databaseUrl == null ? dataDir.toString() : "the outside database and " + dataDir;
    }
}
