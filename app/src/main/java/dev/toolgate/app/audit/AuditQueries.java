package dev.toolgate.app.audit;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.query.QueryValues;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Reads the audit log, newest first. */
@Service
class AuditQueries {
    static final int USUAL_LIMIT = 100;
    private static final int MAX_LIMIT = 1_000;

    record Entry(
            long id,
            Instant time,
            AuditEvent event,
            @Nullable String actor,
            @Nullable String address,
            @Nullable String tenant,
            String detail) {}

    /** @param next the value of {@code before} for the following page */
    record Listing(List<Entry> data, @Nullable Long next) {}

    private final JdbcClient jdbc;

    AuditQueries(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Filters on {@code event}, {@code actor}, {@code address}, {@code from} and {@code to}. */
    Listing list(Map<String, String> query, @Nullable Long before, int limit) {
        if (limit < 1 || limit > MAX_LIMIT)
            throw QueryValues.invalid("limit", Integer.toString(limit), "from 1 to " + MAX_LIMIT);
        Map<String, Object> tests = new LinkedHashMap<>();
        tests.put("id < ?", before == null ? Long.MAX_VALUE : before);
        AuditEvent event = QueryValues.choice(query, "event", AuditEvent.values());
        if (event != null) tests.put("event = ?", StoredText.of(event));
        for (String column : List.of("actor", "address")) {
            String value = query.getOrDefault(column, "").strip();
            if (!value.isEmpty()) tests.put(column + " = ?", StoredText.safe(value));
        }
        Instant from = QueryValues.time(query, "from");
        if (from != null) tests.put("time >= ?", from.atOffset(ZoneOffset.UTC));
        Instant to = QueryValues.time(query, "to");
        if (to != null) tests.put("time < ?", to.atOffset(ZoneOffset.UTC));

        List<Entry> rows = jdbc.sql(
                        "select id, time, upper(event) as event, actor, address, tenant, detail from audit_log where "
                                + String.join(" and ", tests.keySet()) + " order by id desc limit " + (limit + 1))
                .params(List.copyOf(tests.values()))
                .query(Entry.class)
                .list();
        return rows.size() > limit
                ? new Listing(rows.subList(0, limit), rows.get(limit - 1).id())
                : new Listing(rows, null);
    }
}
