package dev.toolgate.app.verifier.verifications;

import static java.util.Objects.requireNonNull;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.spi.Verification;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Which of a tenant's verifications to read, as a condition in SQL.
 *
 * @param conditions each with one parameter, and its value
 */
record VerificationFilter(Map<String, Object> conditions) {
    private static final List<String> NAMES = List.of("agent", "model", "conversation", "request_id", "verifier_model");
    private static final List<String> VERSIONS = List.of("verifier_version", "steering_version");

    /** The parameters that filter by value. Each is named as its column. */
    static final List<String> KEYS = Stream.of(List.of("outcome", "cause", "helpful"), NAMES, VERSIONS)
            .flatMap(List::stream)
            .toList();

    /** A bad value is a 400. With no range, all time counts. */
    static VerificationFilter of(String tenant, Map<String, String> query, @Nullable TimeRange range) {
        Map<String, Object> conditions = new LinkedHashMap<>();
        conditions.put("tenant = ?", tenant);
        for (String key : KEYS) {
            String text = query.getOrDefault(key, "");
            if (!text.isEmpty()) conditions.put(key + " = ?", value(key, text));
        }
        if (range != null) {
            conditions.put("id >= first_event_id(?)", range.from().atOffset(ZoneOffset.UTC));
            conditions.put("id < first_event_id(?)", range.to().atOffset(ZoneOffset.UTC));
        }
        return new VerificationFilter(conditions);
    }

    private static Object value(String key, String text) {
        if (NAMES.contains(key)) return StoredText.safe(text);
        if (VERSIONS.contains(key)) {
            if (!text.matches("\\d{1,9}")) throw QueryValues.invalid(key, text, "a version's number");
            return Integer.valueOf(text);
        }
        if (key.equals("helpful")) {
            if (!text.matches("true|false")) throw QueryValues.invalid(key, text, "true or false");
            return Boolean.valueOf(text);
        }
        Map<String, String> one = Map.of(key, text);
        return key.equals("outcome")
                ? StoredText.of(requireNonNull(QueryValues.choice(one, key, Verification.Result.values())))
                : StoredText.of(requireNonNull(QueryValues.choice(one, key, Verification.Cause.values())));
    }

    VerificationFilter before(@Nullable UUID id) {
        Map<String, Object> narrowed = new LinkedHashMap<>(conditions);
        if (id != null) narrowed.put("id < ?", id);
        return new VerificationFilter(narrowed);
    }

    VerificationFilter since(@Nullable UUID id) {
        Map<String, Object> narrowed = new LinkedHashMap<>(conditions);
        if (id != null) narrowed.put("id >= ?", id);
        return new VerificationFilter(narrowed);
    }

    /** Selects the columns from the rows that match; {@code rest} groups and orders them. */
    JdbcClient.StatementSpec select(JdbcClient jdbc, String columns, String rest) {
        return jdbc.sql("select " + columns + " from verifications where " + String.join(" and ", conditions.keySet())
                        + " " + rest)
                .params(List.copyOf(conditions.values()));
    }
}
