package dev.toolgate.app.verifier.verifications;

import static dev.toolgate.spi.Verification.Result.*;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import dev.toolgate.spi.Verification;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerificationsTest {
    private final Checks checks = new Checks();
    private final Instant now = Instant.now();

    @Test
    void theSummaryRatesSteeringAmongVerdictsForEachPromptVersion() {
        checks.record(now, PASSED, null, 1, 100, null);
        checks.record(now, PASSED, null, 2, 200, null);
        checks.record(now, SHADOWED, null, 2, 300, null);
        checks.record(now, STEERED, null, 2, 400, null);
        checks.record(now, FAILED_OPEN, Verification.Cause.VERIFIER_TIMEOUT, 2, 9_000, null);
        checks.record(now, SKIPPED, Verification.Cause.NO_TEXT, 2, 0, null);
        checks.record(now.minus(Duration.ofDays(2)), STEERED, null, 1, 100, null);
        String id = checks.stored().at("/2/id").asText();
        assertThat(checks.send("PUT", "/api/verifications/" + id + "/helpful/true", "")
                        .json()
                        .get("helpful")
                        .asBoolean())
                .isTrue();

        JsonNode summary = checks.get("/api/verifications/summary").json();
        assertThat(summary.get("totals")).isEqualTo(Json.tryRead("""
            {"checks": 6, "verdicts": 4, "steers": 2, "failed_open": 1, "helpful": 1, "unhelpful": 0, "median_delay_ms": 300,
             "p95_delay_ms": 9000, "input_tokens": 6000, "output_tokens": 300, "steering_rate": 0.5}"""));
        assertThat(summary.get("groups").findValuesAsText("steers")).containsExactly("2", "0");
        assertThat(summary.get("causes").findValuesAsText("cause")).containsExactly("verifier_timeout", "no_text");
        assertThat(summary.get("over_time").findValuesAsText("count")).containsExactly("1", "2", "1", "1", "1");
        assertThat(Instant.parse(summary.at("/over_time/0/time").asText()))
                .isBetween(now.minus(Duration.ofMinutes(30)), now);
        assertThat(checks.get("/api/verifications/summary?range=7d")
                        .json()
                        .at("/totals/checks")
                        .asInt())
                .isEqualTo(7);
        assertThat(checks.send("DELETE", "/api/verifications/" + id + "/helpful", "")
                        .json()
                        .get("helpful")
                        .isNull())
                .isTrue();
    }

    @Test
    void secretsAreMaskedInTextsAndNotes() {
        String said = "Use ghp_" + "q7Lm2Xv9T".repeat(4);
        checks.record(now, STEERED, null, 1, 0, new Verification.Texts(said, said, said, said, said));
        JsonNode stored = checks.get(
                        "/api/verifications/" + checks.stored().at("/0/id").asText())
                .json();
        assertThat(stored.get("texts")).extracting(JsonNode::asText).containsOnly("Use [masked:api_key]");

        checks.toolgate.bean(SteeringNotes.class).leave("admin", checks.tenant, "coder", "talk-1", said);
        assertThat(checks.take("talk-1")).isEqualTo("Use [masked:api_key]");
    }

    @Test
    void theListFiltersPagesAndKeepsToItsTenant() {
        for (int version = 1; version <= 3; version++)
            checks.record(now, version == 2 ? PASSED : STEERED, null, version, 0, null);
        String id = checks.stored().at("/0/id").asText();
        JsonNode first =
                checks.get("/api/verifications?outcome=steered&limit=1").json();
        JsonNode second = checks.get("/api/verifications?outcome=steered&limit=1&before="
                        + first.get("next").asText())
                .json();
        assertThat(first.findValuesAsText("request_id")).containsExactly("request-3");
        assertThat(second.findValuesAsText("request_id")).containsExactly("request-1");
        assertThat(second.get("next").isNull()).isTrue();

        Checks other = new Checks();
        assertThat(other.get("/api/verifications/" + id).status()).isEqualTo(404);
        assertThat(other.send("PUT", "/api/verifications/" + id + "/helpful/true", "")
                        .status())
                .isEqualTo(404);
        assertThat(checks.get("/api/verifications?helpful=true").json().get("data"))
                .isEmpty();
    }

    @Test
    void aBadFilterIsRefusedByName() {
        for (String filter : List.of(
                "outcome=good",
                "cause=x",
                "helpful=1",
                "verifier_version=v1",
                "range=2y",
                "from=soon",
                "limit=0",
                "agnet=a",
                "from=2026-02-01&to=2026-01-01")) {
            var reply = checks.get("/api/verifications?" + filter);
            assertThat(reply.status()).as(filter).isEqualTo(400);
            assertThat(reply.json().get("detail").asText()).contains(filter.substring(0, filter.indexOf('=')));
        }
    }

    @Test
    void aLongConversationKeepsBothEndsAndANulIsStored() {
        checks.record(
                now,
                STEERED,
                null,
                1,
                0,
                new Verification.Texts("start" + "é".repeat(1 << 20) + "end", "a\0b", "", "note", "recall"));
        checks.record(now, PASSED, null, 1, 0, null);
        JsonNode texts = checks.get(
                        "/api/verifications/" + checks.stored().at("/1/id").asText())
                .json()
                .get("texts");
        assertThat(texts.get("conversation").asText())
                .startsWith("start")
                .endsWith("end")
                .contains("characters were not kept")
                .hasSizeLessThan(300_000);
        assertThat(texts.get("original").asText()).isEqualTo("a?b");
        assertThat(checks.toolgate.bean(VerificationQueries.class).recentWithTexts(checks.tenant, 5))
                .extracting(RecordedVerification::noteStart)
                .containsExactly("note");
    }
}
