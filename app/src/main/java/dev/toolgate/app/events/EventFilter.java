package dev.toolgate.app.events;

import static java.util.stream.Collectors.joining;

import dev.toolgate.event.Origin;
import dev.toolgate.event.Outcome;
import dev.toolgate.policy.Surface;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * Which of a tenant's calls to list.
 *
 * @param outcome null for all
 * @param values what each field must equal; an empty value is no filter
 * @param from inclusive
 * @param to exclusive
 */
public record EventFilter(
        String tenant,
        @Nullable Outcome outcome,
        Map<Field, String> values,
        @Nullable Instant from,
        @Nullable Instant to) {
    /** What can be filtered on by value. */
    public enum Field {
        TOOL,
        AGENT,
        MODEL,
        POLICY,
        RULE,
        CONVERSATION,
        REQUEST_ID,
        SURFACE,
        ROUTE,
        ORIGIN;

        /** Its name in a URL, and its column. */
        public String key() {
            return StoredText.of(this);
        }
    }

    private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

    public EventFilter {
        Map<Field, String> given = new EnumMap<>(Field.class);
        given.putAll(values);
        given.values().removeIf(String::isEmpty);
        values = Collections.unmodifiableMap(given);
    }

    /** Reads {@code outcome}, {@code from}, {@code to} and the fields' keys from a query. A bad value is a 400. */
    public static EventFilter of(String tenant, Map<String, String> query) {
        Map<Field, String> values = new EnumMap<>(Field.class);
        for (Field field : Field.values()) values.put(field, query.getOrDefault(field.key(), ""));
        Surface surface = choice(query, "surface", Surface.values());
        if (surface != null) values.put(Field.SURFACE, StoredText.of(surface));
        Origin origin = choice(query, "origin", Origin.values());
        if (origin != null) values.put(Field.ORIGIN, StoredText.of(origin));
        return new EventFilter(
                tenant, choice(query, "outcome", Outcome.values()), values, time(query, "from"), time(query, "to"));
    }

    private static <E extends Enum<E>> @Nullable E choice(Map<String, String> query, String key, E[] choices) {
        String text = query.getOrDefault(key, "");
        if (text.isEmpty()) return null;
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> invalid(
                        key,
                        text,
                        "one of " + Arrays.stream(choices).map(StoredText::of).collect(joining(", "))));
    }

    private static @Nullable Instant time(Map<String, String> query, String key) {
        String text = query.getOrDefault(key, "");
        if (text.isEmpty()) return null;
        try {
            // The plus of an offset arrives as a space unless it was escaped.
            Instant time = text.length() == "2000-01-01".length()
                    ? LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant()
                    : OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
            return time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(END_OF_TIME) ? END_OF_TIME : time;
        } catch (DateTimeParseException e) {
            throw invalid(key, text, "a date, or a time with its zone such as 2026-01-31T09:30:00Z");
        }
    }

    private static ResponseStatusException invalid(String key, String text, String expected) {
        return new ResponseStatusException(
                HttpStatus.BAD_REQUEST, key + " must be " + expected + ", not '" + text + "'.");
    }
}
