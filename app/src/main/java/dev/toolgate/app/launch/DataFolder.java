package dev.toolgate.app.launch;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Base64;

/** The owner-only folder of the embedded database and generated secrets. One process holds it at a time. */
public final class DataFolder implements AutoCloseable {
    private final Path path;
    private final FileChannel lock;

    private DataFolder(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** The operating system holds the lock, so a killed process leaves none behind. */
    public static DataFolder lock(Path folder) {
        try {
            if (!Files.isDirectory(folder)) Files.createDirectories(folder);
            Path path = folder.toRealPath();
            // A sticky folder such as /tmp is everyone's, and must not be closed to them.
            if (((int) Files.getAttribute(path, "unix:mode") & 01000) != 0) {
                throw new StartFailure("The folder " + path + " is shared. Give --data-dir a folder of its own.");
            }
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
            FileChannel lock =
                    FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new StartFailure(
                        "The data folder " + path
                                + " is in use: another Toolgate is already running on it. Stop that one, or choose another --data-dir.");
            }
            return new DataFolder(path, lock);
        } catch (FileAlreadyExistsException e) {
            throw new StartFailure("Cannot use " + folder + " as the data folder: " + e.getFile() + " is a file.", e);
        } catch (AccessDeniedException e) {
            throw new StartFailure("Cannot use " + folder + " as the data folder: permission denied.", e);
        } catch (IOException e) {
            throw new StartFailure("Cannot use " + folder + " as the data folder: " + e.getMessage(), e);
        }
    }

    public Path resolve(String name) {
        return path.resolve(name);
    }

    /** The secret in the file of that name: 32 random bytes as URL-safe base64, generated on first use. */
    public synchronized String secret(String name) {
        Path file = resolve(name);
        if (!Files.exists(file)) {
            byte[] random = new byte[32];
            new SecureRandom().nextBytes(random);
            keep(name, Base64.getUrlEncoder().withoutPadding().encodeToString(random));
        }
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw new StartFailure("Cannot read the secret in " + file + ": " + e.getMessage(), e);
        }
    }

    /** Writes a secret to the file of that name, whole or not at all. */
    public Path keep(String name, String secret) {
        try {
            Path draft = Files.createTempFile(path, name, null); // owner-only from its first moment
            Files.writeString(draft, secret, StandardOpenOption.SYNC);
            return Files.move(draft, resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new StartFailure("Cannot keep a secret in " + resolve(name) + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
