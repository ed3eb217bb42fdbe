package dev.toolgate.app.calls.overview;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.calls.AgentNames;
import dev.toolgate.app.calls.Counts;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.spi.Verification;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Adds the roll-ups up over a range. */
@Service
class TrafficFigures {
    private static final int TOP = 8;
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration HOUR = Duration.ofHours(1);

    /** Whole hours where the range has them, and minutes at its two ends. */
    private static final String BUCKETS = """
            (select * from rollups where tenant = :tenant and dimension = :dimension and span = 3600 and bucket >= :firstHour and bucket < :lastHour
             union all
             select * from rollups where tenant = :tenant and dimension = :dimension and span = 60 and bucket >= :from and bucket < :firstHour
             union all
             select * from rollups where tenant = :tenant and dimension = :dimension and span = 60 and bucket >= :lastHour and bucket < :to) buckets""";

    private static final String RANKED = "select %5$s as name, %1$s as rule, %2$s from " + BUCKETS
            + " group by 1, 2 having %3$s > 0 order by %3$s desc, 1, 2 limit %4$d";

    /** As providers report them. */
    record Tokens(String name, long inputTokens, long outputTokens) {}

    /** The counts in the step that begins at {@code time}. */
    record Step(Instant time, @JsonUnwrapped Counts counts) {}

    /** Among rules, the name is the policy's, and the rule is null for its default. */
    record Ranked(
            String name,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String rule,

            @JsonUnwrapped Counts counts) {}

    record Summary(
            Instant from,
            Instant to,
            long stepSeconds,
            Counts totals,
            List<Step> overTime,
            List<Ranked> tools,
            List<Ranked> agents,
            List<Ranked> models,
            List<Ranked> servers,
            List<Ranked> rules,
            Map<String, Long> verifications,
            long masked,
            List<Tokens> tokensByAgent,
            List<Tokens> tokensByModel) {}

    private final JdbcClient jdbc;

    TrafficFigures(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The range of a query, widened to whole buckets. */
    static TimeRange range(Map<String, String> query) {
        TimeRange asked = TimeRange.of(query, Instant.now());
        Duration step = asked.step().compareTo(MINUTE) < 0 ? MINUTE : asked.step();
        ChronoUnit bucket = bucket(step);
        return new TimeRange(asked.preset(), asked.from().truncatedTo(bucket), roundedUp(asked.to(), bucket), step);
    }

    private static ChronoUnit bucket(Duration step) {
        return step.compareTo(HOUR) < 0 ? ChronoUnit.MINUTES : ChronoUnit.HOURS;
    }

    private static Instant roundedUp(Instant time, ChronoUnit unit) {
        return time.minusNanos(1).plus(1, unit).truncatedTo(unit);
    }

    /**
     * Takes a {@link #range}.
     *
     * @param byClient whether agents are named as {@link AgentNames} shows them
     */
    Summary summary(String tenant, TimeRange range, boolean byClient) {
        Instant firstHour = Collections.min(List.of(roundedUp(range.from(), ChronoUnit.HOURS), range.to()));
        Instant lastHour = Collections.max(List.of(range.to().truncatedTo(ChronoUnit.HOURS), firstHour));
        Map<String, Object> scope = Map.of(
                "tenant", StoredText.safe(tenant),
                "from", range.from().atOffset(ZoneOffset.UTC),
                "to", range.to().atOffset(ZoneOffset.UTC),
                "firstHour", firstHour.atOffset(ZoneOffset.UTC),
                "lastHour", lastHour.atOffset(ZoneOffset.UTC));
        List<Step> steps = steps(scope, "all", range.step());
        String agent = byClient ? AgentNames.sql("name") : "name";
        return new Summary(
                range.from(),
                range.to(),
                range.step().toSeconds(),
                steps.stream().map(Step::counts).reduce(Counts.NONE, Counts::plus),
                steps,
                top(scope, "tool", "name"),
                top(scope, "agent", agent),
                top(scope, "model", "name"),
                top(scope, "server", "name"),
                top(scope, "rule", "name"),
                verifications(scope),
                steps(scope, "masked", range.step()).stream()
                        .mapToLong(step -> step.counts().stripped())
                        .sum(),
                tokens(scope, "agent", agent),
                tokens(scope, "model", "name"));
    }

    private List<Step> steps(Map<String, Object> scope, String dimension, Duration step) {
        return jdbc.sql(
                        "select date_bin(:step * interval '1 second', bucket, :from), " + Counts.SUMS
                                + " from rollups where tenant = :tenant and span = :span and dimension = :dimension and bucket >= :from and bucket < :to group by 1 order by 1")
                .params(scope)
                .param("dimension", dimension)
                .param("step", step.toSeconds())
                .param("span", bucket(step).getDuration().toSeconds())
                .query((row, index) -> new Step(row.getTimestamp(1).toInstant(), Counts.read(row)))
                .list();
    }

    private List<Ranked> top(Map<String, Object> scope, String dimension, String name) {
        return jdbc.sql(RANKED.formatted(
                        dimension.equals("rule") ? "nullif(detail, '')" : "null::text",
                        Counts.SUMS,
                        Counts.CALLS,
                        TOP,
                        name))
                .params(scope)
                .param("dimension", dimension)
                .query((row, index) -> new Ranked(row.getString("name"), row.getString("rule"), Counts.read(row)))
                .list();
    }

    private List<Tokens> tokens(Map<String, Object> scope, String dimension, String name) {
        return jdbc.sql("select " + name + ", sum(input_tokens), sum(output_tokens) from " + BUCKETS
                        + " where input_tokens + output_tokens > 0 group by 1 order by sum(input_tokens + output_tokens) desc, 1 limit "
                        + TOP)
                .params(scope)
                .param("dimension", dimension)
                .query((row, index) -> new Tokens(row.getString(1), row.getLong(2), row.getLong(3)))
                .list();
    }

    private Map<String, Long> verifications(Map<String, Object> scope) {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Verification.Result outcome : Verification.Result.values()) counts.put(StoredText.of(outcome), 0L);
        jdbc.sql(
                        "select outcome, count(*) from verifications where tenant = :tenant and id >= first_event_id(:from) and id < first_event_id(:to) group by 1")
                .params(scope)
                .query(row -> {
                    counts.put(row.getString(1), row.getLong(2));
                });
        return counts;
    }
}
