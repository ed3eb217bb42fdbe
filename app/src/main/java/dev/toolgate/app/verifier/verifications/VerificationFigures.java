package dev.toolgate.app.verifier.verifications;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.spi.Verification;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Adds verifications up. */
@Service
class VerificationFigures {
    private static final String TALLY = """
        count(*) as checks,
        count(*) filter (where outcome in ('passed', 'steered', 'shadowed')) as verdicts,
        count(*) filter (where outcome in ('steered', 'shadowed')) as steers,
        count(*) filter (where outcome = 'failed_open') as failed_open,
        count(*) filter (where helpful) as helpful,
        count(*) filter (where not helpful) as unhelpful,
        percentile_disc(0.5) within group (order by delay_ms) filter (where outcome <> 'skipped') as median_delay_ms,
        percentile_disc(0.95) within group (order by delay_ms) filter (where outcome <> 'skipped') as p95,
        coalesce(sum(input_tokens), 0) as input_tokens, coalesce(sum(output_tokens), 0) as output_tokens""";

    /**
     * The delays leave out skipped turns.
     *
     * @param verdicts those passed, steered or shadowed
     * @param steers those steered or shadowed
     */
    record Tally(
            long checks,
            long verdicts,
            long steers,
            long failedOpen,
            long helpful,
            long unhelpful,
            @Nullable Long medianDelayMs,
            @JsonProperty("p95_delay_ms") @Nullable Long p95,
            long inputTokens,
            long outputTokens) {
        @JsonProperty("steering_rate")
        public @Nullable Double steeringRate() {
            return verdicts == 0 ? null : (double) steers / verdicts;
        }
    }

    record Group(int verifierVersion, int steeringVersion, String verifierModel, String model, Tally totals) {}

    record CauseCount(Verification.Result outcome, Verification.Cause cause, long count) {}

    /** The count in the step that begins at {@code time}. Counts of zero are left out. */
    record StepCount(Instant time, Verification.Result outcome, long count) {}

    record Summary(
            Instant from,
            Instant to,
            long stepSeconds,
            Tally totals,
            List<StepCount> overTime,
            List<Group> groups,
            List<CauseCount> causes) {
        long count(Instant step, Verification.Result outcome) {
            return overTime.stream()
                    .filter(each -> each.time().equals(step) && each.outcome() == outcome)
                    .mapToLong(StepCount::count)
                    .sum();
        }
    }

    private final JdbcClient jdbc;
    private final RowMapper<Tally> tally = new DataClassRowMapper<>(Tally.class);

    VerificationFigures(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    Summary summary(String tenant, Map<String, String> query, TimeRange range) {
        VerificationFilter filter = VerificationFilter.of(tenant, query, range);
        long step = range.step().toSeconds();
        String stepIndex = "greatest(0, floor((extract(epoch from time) * 1000 - "
                + range.from().toEpochMilli() + ") / " + step * 1000 + "))::bigint";
        return new Summary(
                range.from(),
                range.to(),
                step,
                filter.select(jdbc, TALLY, "").query(tally).single(),
                filter.select(jdbc, stepIndex + ", outcome, count(*)", "group by 1, 2 order by 1, 2")
                        .query((row, index) -> new StepCount(
                                range.from().plusSeconds(row.getLong(1) * step),
                                outcome(row.getString(2)),
                                row.getLong(3)))
                        .list(),
                filter.select(
                                jdbc,
                                "verifier_version, steering_version, verifier_model, model, " + TALLY,
                                "group by 1, 2, 3, 4 order by 1 desc, 2 desc, checks desc, 3, 4 limit 100")
                        .query((row, index) -> new Group(
                                row.getInt(1),
                                row.getInt(2),
                                row.getString(3),
                                row.getString(4),
                                requireNonNull(tally.mapRow(row, index))))
                        .list(),
                filter.select(
                                jdbc,
                                "outcome, cause, count(*)",
                                "and cause is not null group by 1, 2 order by 1, 3 desc, 2")
                        .query((row, index) -> new CauseCount(
                                outcome(row.getString(1)),
                                StoredText.constant(Verification.Cause.class, row.getString(2)),
                                row.getLong(3)))
                        .list());
    }

    private static Verification.Result outcome(String stored) {
        return StoredText.constant(Verification.Result.class, stored);
    }
}
