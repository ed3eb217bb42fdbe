package dev.toolgate.app.calls;

import static java.util.Objects.requireNonNull;

import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a tenant's calls to list. {@link EventSql} says it in SQL.
 *
 * @param outcome null for all
 * @param values what each field must equal
 * @param excluded for a column, the values that it must not have
 * @param search text that the tool's name, the arguments or the message must contain, in any case; or ""
 * @param agentPart text that the agent's name, or its client's, must contain, in any case; or ""
 * @param like a call with which the others must share their outcome, tool, policy and rule
 * @param from inclusive
 * @param to exclusive
 */
public record EventFilter(
        String tenant,
        @Nullable Outcome outcome,
        Map<Field, String> values,
        Map<String, List<String>> excluded,
        String search,
        String agentPart,
        @Nullable Marked mark,
        @Nullable UUID like,
        @Nullable Instant from,
        @Nullable Instant to) {
    /** What can be filtered on by value. */
    public enum Field {
        TOOL,
        AGENT,
        MODEL,
        POLICY,
        RULE,
        WOULD_POLICY,
        WOULD_RULE,
        CONVERSATION,
        REQUEST_ID,
        SURFACE,
        ROUTE,
        ORIGIN,
        TOOL_TYPE;

        /** Its name in a URL, and its column. */
        public String key() {
            return StoredText.of(this);
        }
    }

    public enum Marked {
        RIGHTLY_BLOCKED,
        FALSE_ALARM,
        NONE
    }

    private static final List<String> COLUMNS = Stream.concat(
                    Stream.of("outcome"), Stream.of(Field.values()).map(Field::key))
            .toList();
    private static final Map<String, Enum<?>[]> CHOICES =
            Map.of("outcome", Outcome.values(), "surface", Surface.values(), "origin", Origin.values());

    /** Every parameter that filters. */
    public static final List<String> KEYS = Stream.of(
                    COLUMNS,
                    COLUMNS.stream().map(QueryValues.NOT::concat).toList(),
                    List.of("q", "agent_part", "mark", "like"),
                    TimeRange.KEYS)
            .flatMap(List::stream)
            .toList();

    /** Reads {@link #KEYS} from a query, in which {@link QueryValues#joined} has kept repeated ones. A bad value is a 400. */
    public static EventFilter of(String tenant, Map<String, String> query) {
        Map<Field, String> values = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            String text = query.getOrDefault(field.key(), "");
            if (!text.isEmpty()) values.put(field, stored(field.key(), text));
        }
        Map<String, List<String>> excluded = new LinkedHashMap<>();
        for (String column : COLUMNS) {
            List<String> texts = QueryValues.each(query, QueryValues.NOT + column);
            if (!texts.isEmpty())
                excluded.put(
                        column, texts.stream().map(text -> stored(column, text)).toList());
        }
        Instant from = QueryValues.time(query, "from");
        Instant to = QueryValues.time(query, "to");
        if (from == null && to == null && !query.getOrDefault("range", "").isEmpty())
            from = TimeRange.of(query, Instant.now()).from();
        return new EventFilter(
                tenant,
                QueryValues.choice(query, "outcome", Outcome.values()),
                Collections.unmodifiableMap(values),
                Collections.unmodifiableMap(excluded),
                query.getOrDefault("q", ""),
                query.getOrDefault("agent_part", "").strip(),
                QueryValues.choice(query, "mark", Marked.values()),
                QueryValues.id(query, "like"),
                from,
                to);
    }

    /** Without all else that it asks. */
    public EventFilter byAgentAndTime() {
        String agent = values.get(Field.AGENT);
        return new EventFilter(
                tenant,
                null,
                agent == null ? Map.of() : Map.of(Field.AGENT, agent),
                Map.of(),
                "",
                agentPart,
                null,
                null,
                from,
                to);
    }

    private static String stored(String column, String text) {
        Enum<?>[] choices = CHOICES.get(column);
        return choices == null
                ? text
                : StoredText.of(requireNonNull(QueryValues.choice(Map.of(column, text), column, choices)));
    }
}
