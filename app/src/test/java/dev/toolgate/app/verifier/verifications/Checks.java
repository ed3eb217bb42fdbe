package dev.toolgate.app.verifier.verifications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** A tenant of a test's own, and verifications recorded in it as the proxy would. */
final class Checks {
    final RunningToolgate toolgate = RunningToolgate.get();
    final String tenant = "checks-" + UUID.randomUUID().toString().substring(0, 8);
    private int recorded;

    Checks() {
        assertThat(toolgate.apiPost("/api/tenants", "{\"name\": \"" + tenant + "\"}")
                        .status())
                .isEqualTo(201);
    }

    Context context(String conversation) {
        return new Context(
                "request-" + recorded,
                1,
                tenant,
                "coder",
                true,
                conversation,
                Surface.LLM,
                "openai",
                "gpt-large",
                "gpt-large",
                "",
                "");
    }

    void record(
            Instant time,
            Verification.Result result,
            Verification.Cause cause,
            int version,
            long delayMillis,
            Verification.Texts texts) {
        recorded++;
        toolgate.bean(VerifierStore.class)
                .record(new Verification(
                        time,
                        context("talk-1"),
                        result,
                        cause,
                        "",
                        "openai:gpt-small",
                        version,
                        1,
                        Duration.ofMillis(delayMillis),
                        1_000,
                        50,
                        texts));
    }

    /** Waits for all that were recorded, and gives them newest first. */
    JsonNode stored() {
        return await().until(
                        () -> get("/api/verifications?limit=1000").json().get("data"), data -> data.size() == recorded);
    }

    RunningToolgate.Reply get(String path) {
        return send("GET", path, "");
    }

    RunningToolgate.Reply send(String method, String path, String body) {
        return RunningToolgate.send(toolgate.api(path + (path.contains("?") ? "&" : "?") + "tenant=" + tenant)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .method(method, HttpRequest.BodyPublishers.ofString(body)));
    }

    String take(String conversation) {
        return toolgate.bean(VerifierStore.class).takeNote(context(conversation));
    }
}
