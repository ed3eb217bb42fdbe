package dev.toolgate.app.transfer;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.launch.secrets.Fingerprint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The file that {@code --config} names, read before anything starts so that a fault in it shows at once. */
public record ConfigFile(Path path, String fingerprint, Documents.Reading reading) {
    /** Throws {@link StartFailure}. */
    public static ConfigFile read(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = Documents.bytesOf(in);
            return new ConfigFile(path, Fingerprint.of(bytes), Documents.read(bytes));
        } catch (InvalidDocumentException e) {
            throw refusal(path, e);
        } catch (NoSuchFileException e) {
            throw new StartFailure("--config: there is no file " + path.toAbsolutePath() + ".", e);
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "Permission denied" : e.getMessage();
            throw new StartFailure("--config: " + path + " cannot be read: " + cause + ".", e);
        }
    }

    static StartFailure refusal(Path path, InvalidDocumentException refused) {
        return new StartFailure(
                "--config: " + path + " was refused, and nothing was changed.",
                refused.faults().stream().map(Fault::toString).toList(),
                refused);
    }
}
