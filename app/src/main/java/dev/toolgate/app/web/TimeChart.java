package dev.toolgate.app.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.json.Json;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Stacked bars, one for each step of a range, as {@code parts/chart :: bars} draws them. */
public record TimeChart(List<Series> series, List<Bar> bars) {
    /** The tone is a class of base.css. */
    public record Series(String label, String tone) {}

    /** Has one value for each series. */
    public record Bar(
            Instant from,
            Instant to,
            List<Long> values,
            @Nullable String link) {
        public boolean isEmpty() {
            return values.stream().allMatch(value -> value == 0);
        }
    }

    /**
     * Makes a bar of each step.
     *
     * @param values gives those of the step that begins at a time
     * @param link gives the address that a bar leads to from its two ends, or null
     */
    public static TimeChart of(
            TimeRange range,
            List<Series> series,
            Function<Instant, List<Long>> values,
            BiFunction<Instant, Instant, @Nullable String> link) {
        return new TimeChart(
                series,
                range.starts().stream()
                        .map(start -> new Bar(
                                start,
                                range.endOfStep(start),
                                values.apply(start),
                                link.apply(start, range.endOfStep(start))))
                        .toList());
    }

    /** What chart.js reads. Times are seconds since 1970. */
    public String json() {
        ArrayNode all = Json.array();
        for (Bar bar : bars) {
            ArrayNode values = all.addObject()
                    .put("from", bar.from().getEpochSecond())
                    .put("to", bar.to().getEpochSecond())
                    .put("link", bar.link())
                    .putArray("values");
            bar.values().forEach(values::add);
        }
        return all.toString();
    }
}
