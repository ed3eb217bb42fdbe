package dev.toolgate.app.events;

import dev.toolgate.app.events.RecordedCall.Ruling;
import dev.toolgate.event.Context;
import dev.toolgate.event.Origin;
import dev.toolgate.event.Outcome;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Tool;
import dev.toolgate.policy.Verdict;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Reads recorded calls, always within one tenant. */
@Service
public class EventQueries {
    private static final int TIMEOUT_SECONDS = 30;

    /** Calls, newest first. {@code next} is the {@code before} of the following page, and null on the last. */
    public record Page(List<RecordedCall> calls, @Nullable UUID next) {}

    /** A name that a caller without a key gave itself. */
    public record Keyless(String name, Instant lastSeen) {}

    private final JdbcClient jdbc;

    EventQueries(DataSource database) {
        JdbcTemplate template = new JdbcTemplate(database);
        template.setQueryTimeout(TIMEOUT_SECONDS);
        this.jdbc = JdbcClient.create(template);
    }

    /** Pages by id, so that calls that arrive meanwhile shift nothing. */
    public Page page(EventFilter filter, @Nullable UUID before, int limit) {
        Map<String, Object> conditions = new LinkedHashMap<>();
        conditions.put("tenant = ?", StoredText.safe(filter.tenant()));
        filter.values().forEach((field, value) -> conditions.put(field.key() + " = ?", StoredText.safe(value)));
        if (before != null) conditions.put("id < ?", before);
        if (filter.from() != null) {
            conditions.put("id >= first_event_id(?)", filter.from().atOffset(ZoneOffset.UTC));
            conditions.put("time >= ?", filter.from().atOffset(ZoneOffset.UTC));
        }
        if (filter.to() != null) {
            conditions.put("id < first_event_id(?)", filter.to().plusMillis(1).atOffset(ZoneOffset.UTC));
            conditions.put("time < ?", filter.to().atOffset(ZoneOffset.UTC));
        }
        // A literal, because the planner cannot match a parameter to the partial index.
        String outcome = filter.outcome() == null ? "" : " and outcome = '" + StoredText.of(filter.outcome()) + "'";
        List<RecordedCall> calls = jdbc.sql("select * from events where " + String.join(" and ", conditions.keySet())
                        + outcome + " order by id desc limit " + (limit + 1))
                .params(List.copyOf(conditions.values()))
                .query(EventQueries::read)
                .list();
        return calls.size() > limit
                ? new Page(calls.subList(0, limit), calls.get(limit - 1).id())
                : new Page(calls, null);
    }

    public Optional<RecordedCall> find(String tenant, UUID id) {
        return jdbc.sql("select * from events where tenant = ? and id = ?")
                .params(StoredText.safe(tenant), id)
                .query(EventQueries::read)
                .optional();
    }

    /** The last twenty seen. Only the newest calls are read, so that the cost does not grow with the table. */
    public List<Keyless> recentKeyless(String tenant) {
        return jdbc.sql("""
    select agent, max(time) as seen
    from (select agent, time, verified from events where tenant = ? order by id desc limit 5000) newest
    where not verified group by agent order by seen desc limit 20""")
                .param(StoredText.safe(tenant))
                .query((row, index) -> new Keyless(
                        row.getString("agent"), row.getTimestamp("seen").toInstant()))
                .list();
    }

    /** Whether any traffic has left a record: a call, or a stripped definition. */
    public boolean any(String tenant) {
        return jdbc.sql(
                        "select exists (select from events where tenant = :tenant) or exists (select from stripped_counts where tenant = :tenant)")
                .param("tenant", StoredText.safe(tenant))
                .query(Boolean.class)
                .single();
    }

    private static RecordedCall read(ResultSet row, int index) throws SQLException {
        return new RecordedCall(
                row.getObject("id", UUID.class),
                row.getObject("time", OffsetDateTime.class).toInstant(),
                StoredText.constant(Outcome.class, row.getString("outcome")),
                new Context(
                        row.getString("request_id"),
                        row.getLong("revision"),
                        row.getString("tenant"),
                        row.getString("agent"),
                        row.getBoolean("verified"),
                        row.getString("conversation"),
                        StoredText.constant(Surface.class, row.getString("surface")),
                        row.getString("route"),
                        row.getString("model"),
                        row.getString("provider_model")),
                StoredText.constant(Origin.class, row.getString("origin")),
                new Tool(row.getString("tool"), row.getString("namespace"), row.getString("tool_type")),
                row.getString("arguments"),
                row.getBoolean("arguments_readable"),
                row.getBoolean("arguments_cut"),
                row.getBoolean("arguments_masked"),
                ruling(row, ""),
                row.getString("would_verdict") == null ? null : ruling(row, "would_"));
    }

    private static Ruling ruling(ResultSet row, String prefix) throws SQLException {
        return new Ruling(
                StoredText.constant(Verdict.class, row.getString(prefix + "verdict")),
                row.getString(prefix + "policy"),
                row.getString(prefix + "rule"),
                row.getString(prefix + "message"));
    }
}
