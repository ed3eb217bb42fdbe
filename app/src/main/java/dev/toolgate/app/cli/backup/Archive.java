package dev.toolgate.app.cli.backup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.launch.secrets.SecretBox;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A backup's layout, and one that is open for reading: a ZIP file whose every entry has been checked. */
final class Archive implements AutoCloseable {
    static final String MANIFEST = "toolgate-backup.json";
    static final String SECRET = SecretBox.FILE;
    static final String SPOOL = "spool/";
    static final String SPOOL_FILE = "\\d{18}-[a-z]+\\.v\\d+";

    static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private static final int MAX_MANIFEST_BYTES = 64 << 20;

    private final Path file;
    private final ZipFile zip;

    private Archive(Path file, ZipFile zip) {
        this.file = file;
        this.zip = zip;
    }

    static String entryOf(Manifest.Table table) {
        return "tables/" + table.name() + ".tsv";
    }

    static Archive open(Path file) throws IOException {
        if (!Files.isRegularFile(file)) throw new StartFailure("There is no file " + file.toAbsolutePath() + ".");
        try (InputStream start = Files.newInputStream(file)) {
            if (!new String(start.readNBytes(2), ISO_8859_1).equals("PK")) throw foreign(file);
            return new Archive(file, new ZipFile(file.toFile()));
        } catch (ZipException | EOFException e) {
            throw damaged(file, "it is cut short, or its index is broken");
        }
    }

    /** Reads all of the file, so that damage shows before anything is changed. */
    Manifest verified() throws IOException {
        if (!has(MANIFEST)) throw foreign(file);
        for (ZipEntry entry : zip.stream().toList()) verify(entry);
        try (InputStream in = read(MANIFEST)) {
            JsonNode json = JSON.readTree(in.readNBytes(MAX_MANIFEST_BYTES));
            int format = json.path("format").asInt();
            if (format < 1) throw damaged(file, "its manifest names no format");
            if (format > Manifest.FORMAT) throw newer("format", format, Manifest.FORMAT);
            Manifest manifest = JSON.treeToValue(json, Manifest.class);
            int known = Migrations.latest();
            if (manifest.schemaVersion() > known) throw newer("schema version", manifest.schemaVersion(), known);
            for (Manifest.Table table : manifest.tables()) {
                if (!has(entryOf(table))) throw damaged(file, entryOf(table) + " is missing");
            }
            return manifest;
        } catch (JsonProcessingException e) {
            throw damaged(file, "its manifest cannot be read");
        }
    }

    boolean has(String entry) {
        return zip.getEntry(entry) != null;
    }

    InputStream read(String entry) throws IOException {
        return zip.getInputStream(zip.getEntry(entry));
    }

    /** The names of the spool's files, oldest first. None of them leads out of a folder. */
    List<String> spoolFiles() {
        return zip.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.matches(SPOOL + SPOOL_FILE))
                .map(name -> name.substring(SPOOL.length()))
                .sorted()
                .toList();
    }

    /** ZipFile does not compare checksums by itself. */
    private void verify(ZipEntry entry) throws IOException {
        try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            if (in.getChecksum().getValue() != entry.getCrc()) throw new ZipException("wrong checksum");
        } catch (ZipException | EOFException e) {
            throw damaged(file, entry.getName() + " fails its checksum");
        }
    }

    private StartFailure newer(String what, int found, int known) {
        return new StartFailure(file + " was written by a newer Toolgate: its " + what + " is " + found
                + ", and this one reads up to " + known + ". Upgrade, then restore it.");
    }

    private static StartFailure foreign(Path file) {
        return new StartFailure(
                file
                        + " is not a Toolgate backup. Restore takes what toolgate backup wrote; an export goes to toolgate import.");
    }

    private static StartFailure damaged(Path file, String how) {
        return new StartFailure(file + " is damaged: " + how + ". Nothing was restored.");
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
