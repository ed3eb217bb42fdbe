package dev.toolgate.app.cli.backup;

import dev.toolgate.app.launch.StartFailure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts an archive's secret key and spool in the data folder. Closing takes them away again, unless they are to be kept. */
final class RestoredFiles implements AutoCloseable {
    private static final int SERIAL_DIGITS = 18;

    private final Archive archive;
    private final Installation target;
    private final List<Path> written = new ArrayList<>();

    RestoredFiles(Archive archive, Installation target) {
        this.archive = archive;
        this.target = target;
    }

    /** A file that is there already with the same content is fine: a move to an outside database keeps its folder. */
    void write() throws IOException {
        if (archive.has(Archive.SECRET) && !place(Archive.SECRET, target.secretFile()))
            throw new StartFailure("The data folder " + target.dataDir()
                    + " has another secret key, and a restore overwrites nothing. Choose another --data-dir.");
        for (String name : archive.spoolFiles()) {
            Path spool = Files.createDirectories(target.spool());
            long serial = Long.parseLong(name.substring(0, SERIAL_DIGITS));
            while (!place(
                    Archive.SPOOL + name,
                    spool.resolve(String.format(Locale.ROOT, "%018d%s", serial, name.substring(SERIAL_DIGITS)))))
                serial++;
        }
    }

    void keep() {
        written.clear();
    }

    /** False if another file has that name. */
    private boolean place(String entry, Path file) throws IOException {
        Path draft = Files.createTempFile(target.dataDir(), "restoring", null); // owner-only
        try {
            try (InputStream content = archive.read(entry);
                    OutputStream out = Files.newOutputStream(draft, StandardOpenOption.SYNC)) {
                content.transferTo(out);
            }
            if (Files.exists(file)) return Files.mismatch(draft, file) < 0;
            written.add(Files.move(draft, file));
            return true;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    @Override
    public void close() throws IOException {
        for (Path file : written) Files.deleteIfExists(file);
    }
}
