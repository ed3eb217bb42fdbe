package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes are either refused with a cause, or become a document whose export reads back the same. */
public final class ImportFuzzTest implements FuzzTarget {
    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS) // Jazzer keeps the time.
    void jazzerFindsNothing(@TempDir Path corpus) throws IOException, InterruptedException {
        Fuzzer.run(corpus, 400, this);
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("../examples"))) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList())
                seeds.add(Files.readString(file).replaceAll("(?m)^ *#.*\n", "").getBytes(UTF_8));
        }
        return seeds;
    }

    @Override
    public void check(byte[] input) {
        Document document;
        try {
            document = Documents.read(input).document();
        } catch (InvalidDocumentException refused) {
            assertThat(refused.getMessage()).isNotBlank();
            return;
        }
        String exported = Documents.toYaml(document);
        Document again = Documents.read(exported.getBytes(UTF_8)).document();
        assertThat(again.policies()).as("%s", exported).isEqualTo(document.policies());
        assertThat(Documents.toYaml(again)).isEqualTo(exported);
    }
}
