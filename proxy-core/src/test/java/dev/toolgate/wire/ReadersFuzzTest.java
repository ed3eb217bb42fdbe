package dev.toolgate.wire;

import dev.toolgate.call.script.ScriptFuzz;
import dev.toolgate.guard.path.PathFuzz;
import dev.toolgate.guard.shell.ShellFuzz;
import dev.toolgate.testing.Fuzzer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ReadersFuzzTest {
    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS) // Jazzer keeps the time.
    void jazzerFindsNothing(@TempDir Path corpus) throws IOException, InterruptedException {
        Fuzzer.run(
                corpus,
                3000,
                new FramesFuzz(),
                new RepliesFuzz(),
                new BedrockFuzz(),
                new RequestFuzz(),
                new XmlFuzz(),
                new ShellFuzz(),
                new ScriptFuzz(),
                new PathFuzz());
    }
}
