package dev.toolgate.wire;

import dev.toolgate.testing.Fuzzer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class WireFuzzTest {
    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS) // Jazzer keeps the time.
    void jazzerFindsNothing(@TempDir Path corpus) throws IOException, InterruptedException {
        Fuzzer.run(corpus, 3000, new FramesFuzz(), new RepliesFuzz(), new RequestFuzz(), new XmlFuzz());
    }
}
