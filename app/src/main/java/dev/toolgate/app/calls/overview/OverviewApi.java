package dev.toolgate.app.calls.overview;

import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.app.web.query.TimeRange;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class OverviewApi {
    private static final List<String> PARAMETERS =
            Stream.concat(TimeRange.KEYS.stream(), Stream.of("tenant")).toList();

    private final TrafficFigures figures;

    OverviewApi(TrafficFigures figures) {
        this.figures = figures;
    }

    @GetMapping("/api/overview")
    TrafficFigures.Summary overview(
            @RequestParam Map<String, String> query, @RequestParam(defaultValue = "default") String tenant) {
        QueryValues.refuseUnknown(query, PARAMETERS);
        return figures.summary(tenant, TrafficFigures.range(query), false);
    }
}
