package dev.toolgate.app.events;

import dev.toolgate.event.Origin;
import dev.toolgate.event.Outcome;
import dev.toolgate.policy.Surface;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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
        Surface surface = QueryValues.choice(query, "surface", Surface.values());
        if (surface != null) values.put(Field.SURFACE, StoredText.of(surface));
        Origin origin = QueryValues.choice(query, "origin", Origin.values());
        if (origin != null) values.put(Field.ORIGIN, StoredText.of(origin));
        return new EventFilter(
                tenant,
                QueryValues.choice(query, "outcome", Outcome.values()),
                values,
                QueryValues.time(query, "from"),
                QueryValues.time(query, "to"));
    }
}
