package dev.toolgate.app.calls;

import dev.toolgate.spi.Outcome;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A condition on the table {@code events}, with its parameters in order. */
public record EventSql(String text, List<Object> parameters) {
    /** The columns in which like calls agree. */
    static final String LIKENESS = "outcome, tool, policy, rule, would_policy, would_rule";

    private static final String SHOWN_AGENT = AgentNames.sql("agent");
    private static final EventSql ALWAYS = new EventSql("true", List.of());
    private static final String MARK =
            "exists (select from call_marks m where m.tenant = events.tenant and m.event_id = events.id";

    /** All that the filter asks. */
    public static EventSql of(EventFilter filter) {
        EventSql rest = unindexed(filter);
        return indexed(filter).and(rest.text, rest.parameters.toArray());
    }

    /** The part that an index answers. */
    static EventSql indexed(EventFilter filter) {
        EventSql sql = ALWAYS.and("tenant = ?", filter.tenant());
        // A literal, because the planner cannot match a parameter to the partial index.
        if (filter.outcome() != null && filter.outcome() != Outcome.ALLOWED)
            sql = sql.and("outcome = '" + StoredText.of(filter.outcome()) + "'");
        if (filter.from() != null)
            sql = sql.and("id >= first_event_id(?)", filter.from().atOffset(ZoneOffset.UTC));
        if (filter.to() != null)
            sql = sql.and("id < first_event_id(?)", filter.to().plusMillis(1).atOffset(ZoneOffset.UTC));
        return sql;
    }

    /** The part for which each row must be read. */
    static EventSql unindexed(EventFilter filter) {
        EventSql sql = ALWAYS;
        if (filter.outcome() == Outcome.ALLOWED) sql = sql.and("outcome = 'allowed'");
        if (filter.from() != null) sql = sql.and("time >= ?", filter.from().atOffset(ZoneOffset.UTC));
        if (filter.to() != null) sql = sql.and("time < ?", filter.to().atOffset(ZoneOffset.UTC));
        for (var value : filter.values().entrySet())
            sql = sql.and("? in (" + spellings(value.getKey().key()) + ")", value.getValue());
        if (!filter.agentPart().isEmpty())
            sql = sql.and(
                    "strpos(lower(concat_ws(' ', " + spellings("agent") + ")), lower(?)) > 0", filter.agentPart());
        for (var column : filter.excluded().entrySet()) {
            for (String value : column.getValue())
                sql = sql.and("(? in (" + spellings(column.getKey()) + ")) is not true", value);
        }
        if (filter.like() != null)
            sql = sql.and(
                    "array[%1$s] = (select array[%1$s] from events where tenant = ? and id = ?)".formatted(LIKENESS),
                    filter.tenant(),
                    filter.like());
        if (filter.mark() == EventFilter.Marked.NONE) sql = sql.and("not " + MARK + ")");
        else if (filter.mark() != null) sql = sql.and(MARK + " and m.kind = ?)", StoredText.of(filter.mark()));
        return filter.search().isEmpty() ? sql : sql.containing(filter.search());
    }

    private static String spellings(String column) {
        return column.equals("agent") ? "agent, " + SHOWN_AGENT : column;
    }

    /** Arguments are stored as JSON, so a quote or a backslash is also looked for as JSON writes it. */
    private EventSql containing(String typed) {
        String found = "strpos(lower(concat_ws(' ', tool, message, arguments)), lower(?)) > 0";
        String escaped = new String(
                com.fasterxml.jackson.core.io.JsonStringEncoder.getInstance().quoteAsString(typed));
        return escaped.equals(typed) ? and(found, typed) : and("(" + found + " or " + found + ")", typed, escaped);
    }

    EventSql before(@Nullable UUID id) {
        return id == null ? this : and("id < ?", id);
    }

    EventSql and(String condition, Object... values) {
        List<Object> all = new ArrayList<>(parameters);
        for (Object value : values) all.add(value instanceof String string ? StoredText.safe(string) : value);
        return new EventSql(text + " and " + condition, List.copyOf(all));
    }
}
