package dev.toolgate.app.launch.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.RunningToolgate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class MaskedLogTest {
    @Test
    void anyLoggersMessageAndStackTraceAreMasked() {
        RunningToolgate.get();
        String token = "ghp_" + "q7Lm2Xv9T".repeat(4);
        var output = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(output, true, UTF_8));
        try {
            LoggerFactory.getLogger("a.library")
                    .warn("Sent {}", token, new IOException("Refused", new IOException("Bad " + token)));
            await().until(() -> output.toString(UTF_8).contains("Caused by"));
        } finally {
            System.setOut(console);
        }

        assertThat(output.toString(UTF_8))
                .contains("Sent [masked:api_key]", "Caused by: java.io.IOException: Bad [masked:api_key]")
                .doesNotContain(token);
    }
}
