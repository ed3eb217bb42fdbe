package dev.toolgate.app.database;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BackgroundJobTest {
    @Test
    void aLackOfMemoryDoesNotEndAJob() {
        var rounds = new AtomicInteger();
        var job = new BackgroundJob("test-job", "count", () -> {
            if (rounds.incrementAndGet() == 1) throw new OutOfMemoryError("made up");
        });
        job.start(Duration.ofMillis(1));

        await().until(() -> rounds.get() > 2);
        job.stop(Duration.ofSeconds(10));
    }
}
