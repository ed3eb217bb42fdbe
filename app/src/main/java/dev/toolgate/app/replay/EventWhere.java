package dev.toolgate.app.replay;

import dev.toolgate.app.events.EventFilter;
import dev.toolgate.app.events.StoredText;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A filter as SQL. */
record EventWhere(String sql, List<Object> params) {
    static EventWhere of(EventFilter filter) {
        Map<String, Object> conditions = new LinkedHashMap<>();
        conditions.put("tenant = ?", filter.tenant());
        filter.values().forEach((field, value) -> conditions.put(field.key() + " = ?", StoredText.safe(value)));
        if (filter.outcome() != null) conditions.put("outcome = ?", StoredText.of(filter.outcome()));
        if (filter.from() != null)
            conditions.put("id >= first_event_id(?)", filter.from().atOffset(ZoneOffset.UTC));
        if (filter.to() != null)
            conditions.put("id < first_event_id(?)", filter.to().atOffset(ZoneOffset.UTC));
        return new EventWhere(String.join(" and ", conditions.keySet()), List.copyOf(conditions.values()));
    }
}
