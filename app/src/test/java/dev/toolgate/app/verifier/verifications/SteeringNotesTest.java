package dev.toolgate.app.verifier.verifications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.database.DatabasePool;
import org.junit.jupiter.api.Test;

class SteeringNotesTest {
    private static final String NOTE = "/api/verifier/notes?agent=coder&conversation=talk-1";

    private final Checks checks = new Checks();

    @Test
    void theLatestNoteGoesOnceToItsOwnConversation() {
        checks.send("PUT", NOTE, "Stop.");
        checks.send("PUT", NOTE, "Run a=b & 100% of the tests.");
        assertThat(checks.take("talk-2")).isNull();
        assertThat(new Checks().take("talk-1")).isNull();
        assertThat(checks.take("talk-1")).isEqualTo("Run a=b & 100% of the tests.");
        checks.toolgate.bean(SteeringNotes.class).reload();
        assertThat(checks.take("talk-1")).isNull();
    }

    @Test
    void aNoteOutlivesARestartUntilItIsDelivered() {
        checks.send("PUT", NOTE, "Stop.");
        assertThat(afterRestart().take(checks.context("talk-1"))).isEqualTo("Stop.");
        checks.take("talk-1");
        await().until(() -> afterRestart().list(checks.tenant).isEmpty());
    }

    @Test
    void onlyItsTenantCanWithdrawANote() {
        String path = "/api/verifier/notes/"
                + checks.send("PUT", NOTE, "Stop.").json().get("id").asText();
        assertThat(new Checks().send("DELETE", path, "").status()).isEqualTo(404);
        assertThat(checks.get("/api/verifier/notes").json().findValuesAsText("note"))
                .containsExactly("Stop.");
        assertThat(checks.send("DELETE", path, "").status()).isEqualTo(204);
        assertThat(checks.take("talk-1")).isNull();
        assertThat(afterRestart().list(checks.tenant)).isEmpty();
    }

    @Test
    void anEmptyOrOverlongNoteIsRefused() {
        assertThat(checks.send("PUT", NOTE, " \n").body()).contains("Write the note");
        assertThat(checks.send("PUT", NOTE, "x".repeat(SteeringNotes.MAX_CHARS + 1))
                        .body())
                .contains("at most 8000");
        assertThat(checks.take("talk-1")).isNull();
    }

    private SteeringNotes afterRestart() {
        return new SteeringNotes(checks.toolgate.bean(DatabasePool.class), checks.toolgate.bean(AuditLog.class));
    }
}
