package dev.toolgate.app.web.query;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * A stretch of time, cut into about sixty equal steps.
 *
 * @param preset one of {@link #PRESETS}, or "" where the ends were given
 * @param from inclusive
 * @param to exclusive
 */
public record TimeRange(String preset, Instant from, Instant to, Duration step) {
    /** The parameters that choose a range. */
    public static final List<String> KEYS = List.of("range", "from", "to");

    public static final List<Preset> PRESETS = List.of(
            new Preset("1h", "Hour", Duration.ofHours(1)), new Preset("24h", "Day", Duration.ofDays(1)),
            new Preset("7d", "Week", Duration.ofDays(7)), new Preset("30d", "30 days", Duration.ofDays(30)));

    private static final int MAX_STEPS = 60;
    private static final List<Duration> STEPS = Stream.of(
                    "PT1S", "PT10S", "PT1M", "PT5M", "PT30M", "PT3H", "PT12H", "P1D")
            .map(Duration::parse)
            .toList();

    public record Preset(String key, String label, Duration length) {}

    /** Reads {@code from} and {@code to}, or else {@code range}; with none, it is the last day. A bad value is a 400. */
    public static TimeRange of(Map<String, String> query, Instant now) {
        Instant from = QueryValues.time(query, "from");
        Instant to = QueryValues.time(query, "to");
        if (from == null && to == null) return last(query.getOrDefault("range", "24h"), now);
        Instant start = requireNonNullElse(from, Instant.EPOCH);
        Instant end = requireNonNullElse(to, (start.isAfter(now) ? start : now).plusSeconds(1));
        if (!start.isBefore(end)) throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "from must be before to.");
        return new TimeRange("", start, end, stepFor(Duration.between(start, end)));
    }

    /** Ends with the step that holds this moment, so that bars keep their edges from one refresh to the next. */
    private static TimeRange last(String key, Instant now) {
        Duration length = PRESETS.stream()
                .filter(preset -> preset.key().equals(key))
                .findFirst()
                .orElseThrow(() -> QueryValues.invalid(
                        "range",
                        key,
                        "one of " + PRESETS.stream().map(Preset::key).collect(joining(", "))))
                .length();
        Duration step = stepFor(length);
        Instant end = Instant.ofEpochSecond((now.getEpochSecond() / step.toSeconds() + 1) * step.toSeconds());
        return new TimeRange(key, end.minus(length), end, step);
    }

    private static Duration stepFor(Duration length) {
        return STEPS.stream()
                .filter(step -> step.multipliedBy(MAX_STEPS).compareTo(length) >= 0)
                .findFirst()
                .orElseGet(() -> Duration.ofDays(length.toDays() / MAX_STEPS + 1));
    }

    public List<Preset> presets() {
        return PRESETS;
    }

    /** When each step begins. */
    public List<Instant> starts() {
        return Stream.iterate(from, to::isAfter, start -> start.plus(step)).toList();
    }

    public Instant endOfStep(Instant start) {
        return start.plus(step).isAfter(to) ? to : start.plus(step);
    }
}
