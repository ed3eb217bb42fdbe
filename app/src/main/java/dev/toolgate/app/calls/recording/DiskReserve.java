package dev.toolgate.app.calls.recording;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file that only takes up room, so that a full disk still has some for blocked calls. */
final class DiskReserve {
    private static final Logger LOG = LoggerFactory.getLogger(DiskReserve.class);

    private final Path file;
    private final int bytes;
    private volatile boolean spent;

    DiskReserve(Path file, int bytes) {
        this.file = file;
        this.bytes = bytes;
        if (file.toFile().length() != bytes) fill();
    }

    /** Whether the disk has been full, and has not had room to spare since. */
    boolean isSpent() {
        return spent;
    }

    /** False if there is nothing left to free. */
    boolean spend() {
        if (spent) return false;
        spent = true;
        LOG.warn("The disk is full. The spool now drops allowed calls, and keeps the others for as long as it can.");
        return file.toFile().delete();
    }

    void renewIfRoom() {
        if (spent && requireNonNull(file.getParent()).toFile().getUsableSpace() > 4L * bytes) fill();
    }

    private void fill() {
        // Random, since a file system may store zeros in no room at all.
        byte[] filling = new byte[bytes];
        ThreadLocalRandom.current().nextBytes(filling);
        try {
            Files.write(file, filling);
            spent = false;
        } catch (IOException e) {
            spend();
        }
    }
}
