package dev.toolgate.app.launch.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.KeyValuePair;

class LogTest {
    @Test
    void aStalledConsoleHoldsUpNobodyAndCostsWarningsLast() {
        RunningToolgate.get();
        Logger log = LoggerFactory.getLogger(LogTest.class);
        var stalled = new CompletableFuture<Void>();
        var resume = new CompletableFuture<Void>();
        var output = new ByteArrayOutputStream() {
            @Override
            public void flush() {
                stalled.complete(null);
                resume.join();
            }
        };
        PrintStream console = System.out;
        System.setOut(new PrintStream(output, true, UTF_8));
        long before = QueuedLog.dropped();
        try {
            var logging = CompletableFuture.runAsync(() -> {
                log.info("The first line");
                stalled.join();
                for (int line = 0; line < 12_000; line++) log.info("Line {}", line);
                log.warn("The warning");
            });
            await().until(logging::isDone);
            resume.complete(null);
            await().until(() -> output.toString(UTF_8).contains("The warning"));
        } finally {
            resume.complete(null);
            System.setOut(console);
        }
        long written = output.toString(UTF_8)
                .lines()
                .filter(line -> line.contains(" Line "))
                .count();
        assertThat(QueuedLog.dropped() - before).isPositive().isGreaterThanOrEqualTo(12_000 - written);
    }

    @Test
    void aJsonLineIsOneLineWithItsSecretsMasked() {
        String token = "ghp_" + "q7Lm2Xv9T".repeat(4);
        var event = new LoggingEvent(
                "",
                (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("a.library"),
                Level.WARN,
                "Sent\n\"{}\"",
                new IOException("Bad " + token),
                new Object[] {token});
        event.addKeyValuePair(new KeyValuePair("agent", token));

        String line = LogLayout.asJson(event);

        assertThat(line).hasLineCount(1).doesNotContain(token);
        JsonNode json = Json.tryRead(line);
        assertThat(json.get("message").asText()).isEqualTo("Sent\n\"[masked:api_key]\"");
        assertThat(json.get("agent").asText()).isEqualTo("[masked:api_key]");
        assertThat(json.get("exception").asText()).contains("IOException: Bad [masked:api_key]", "\tat ");
    }
}
