package dev.toolgate.app.web.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.web.util.UriUtils;

/** The address of a page whose filters and time range are all in its query. */
public record ViewUrl(String path, Map<String, String> query) {
    /** Keeps the range, and those of the parameters that are among the filters. */
    public static ViewUrl of(String path, Map<String, String> parameters, List<String> filters) {
        Map<String, String> query = new LinkedHashMap<>();
        Stream.concat(TimeRange.KEYS.stream(), filters.stream())
                .forEach(key -> query.put(key, parameters.getOrDefault(key, "")));
        query.values().removeIf(String::isEmpty);
        return new ViewUrl(path, query);
    }

    public String value(String key) {
        return query.getOrDefault(key, "");
    }

    /** An empty value removes the filter. */
    public ViewUrl with(String key, Object value) {
        Map<String, String> changed = new LinkedHashMap<>(query);
        changed.put(key, value.toString());
        changed.remove(key, "");
        return new ViewUrl(path, changed);
    }

    /** The values of a parameter that may be repeated. */
    public List<String> values(String key) {
        return QueryValues.each(query, key);
    }

    /** Leaves out what has this value, as well as what is left out already. */
    public ViewUrl excluding(String key, String value) {
        return with(key, "").with("not_" + key, value("not_" + key) + QueryValues.AND + value);
    }

    public ViewUrl without(String key, String value) {
        return with(
                key, values(key).stream().filter(other -> !other.equals(value)).collect(joining(QueryValues.AND)));
    }

    public ViewUrl last(String preset) {
        return with("from", "").with("to", "").with("range", preset);
    }

    public ViewUrl between(Instant from, Instant to) {
        return with("range", "").with("from", from).with("to", to);
    }

    /** The keys in force, apart from the range's. */
    public List<String> filters() {
        return query.keySet().stream()
                .filter(key -> !TimeRange.KEYS.contains(key))
                .toList();
    }

    @Override
    public String toString() {
        return query.isEmpty()
                ? path
                : query.keySet().stream()
                        .flatMap(key -> values(key).stream().map(value -> key + "=" + UriUtils.encode(value, UTF_8)))
                        .collect(joining("&", path + "?", ""));
    }
}
