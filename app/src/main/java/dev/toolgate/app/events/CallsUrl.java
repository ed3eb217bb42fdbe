package dev.toolgate.app.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.toolgate.event.Outcome;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.web.util.UriUtils;

/** The address of a view of the Calls page. All of a view's filters are in it. */
record CallsUrl(Map<String, String> query) {
    static final String ALL = "all";
    private static final String OUTCOME = "outcome";
    private static final List<String> TYPED = List.of("tool", "agent", "policy");
    private static final List<String> KEYS = Stream.concat(
                    Stream.of(EventFilter.Field.values()).map(EventFilter.Field::key), Stream.of("from", "to"))
            .toList();

    /** Keeps the parameters that filter. With no outcome, the view is of blocked calls. */
    static CallsUrl of(Map<String, String> parameters) {
        Map<String, String> query = new LinkedHashMap<>();
        String outcome = parameters.getOrDefault(OUTCOME, "");
        query.put(OUTCOME, outcome.isEmpty() ? StoredText.of(Outcome.BLOCKED) : outcome.toLowerCase(Locale.ROOT));
        KEYS.forEach(key -> query.put(key, parameters.getOrDefault(key, "")));
        query.values().removeIf(String::isEmpty);
        return new CallsUrl(query);
    }

    EventFilter filter(String tenant) {
        Map<String, String> given = new HashMap<>(query);
        given.remove(OUTCOME, ALL);
        return EventFilter.of(tenant, given);
    }

    public String value(String key) {
        return query.getOrDefault(key, "");
    }

    /** An empty value removes the filter. */
    public CallsUrl with(String key, Object value) {
        Map<String, String> changed = new LinkedHashMap<>(query);
        changed.put(key, value.toString());
        changed.remove(key, "");
        return new CallsUrl(changed);
    }

    /** The filters in force that have no input of their own. */
    public List<String> chips() {
        return KEYS.stream()
                .filter(key -> query.containsKey(key) && !TYPED.contains(key))
                .toList();
    }

    public boolean isNarrowed() {
        return KEYS.stream().anyMatch(query::containsKey);
    }

    @Override
    public String toString() {
        return query.entrySet().stream()
                .map(filter -> filter.getKey() + "=" + UriUtils.encode(filter.getValue(), UTF_8))
                .collect(joining("&", "/ui/calls?", ""));
    }
}
