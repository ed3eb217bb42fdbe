package dev.toolgate.app.calls.overview;

import dev.toolgate.app.calls.Counts;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.TimeChart;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.app.web.query.ViewUrl;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class OverviewPages {
    private static final String PATH = "/ui/overview";
    private static final List<TimeChart.Series> OUTCOMES = List.of(
            new TimeChart.Series("Blocked", "blocked"), new TimeChart.Series("Shadowed", "shadowed"),
            new TimeChart.Series("Errors", "info"), new TimeChart.Series("Allowed", "neutral"));
    private static final List<TimeChart.Series> STRIPPED = List.of(new TimeChart.Series("Stripped", "info"));

    private final TrafficFigures figures;
    private final EventQueries events;
    private final CurrentTenant tenant;

    OverviewPages(TrafficFigures figures, EventQueries events, CurrentTenant tenant) {
        this.figures = figures;
        this.events = events;
        this.tenant = tenant;
    }

    /** @param trigger the id of the element for which htmx asks, which then wants the live part alone */
    @GetMapping(PATH)
    String overview(
            @RequestParam Map<String, String> parameters,
            @RequestHeader(name = "HX-Trigger", required = false) @Nullable String trigger,
            Model model) {
        ViewUrl url = ViewUrl.of(PATH, parameters, List.of());
        model.addAttribute("agent", parameters.getOrDefault("agent", ""));
        TimeRange range = TrafficFigures.range(url.query());
        TrafficFigures.Summary summary = figures.summary(tenant.name(), range, true);
        Map<Instant, Counts> steps = summary.overTime().stream()
                .collect(Collectors.toMap(TrafficFigures.Step::time, TrafficFigures.Step::counts));
        Function<Instant, Counts> at = start -> steps.getOrDefault(start, Counts.NONE);
        ViewUrl calls = new ViewUrl("/ui/calls", Map.of("outcome", "all"));
        boolean checked = summary.verifications().values().stream().anyMatch(count -> count > 0);
        model.addAttribute("url", url)
                .addAttribute("range", range)
                .addAttribute("summary", summary)
                .addAttribute(
                        "connected",
                        checked
                                || summary.masked() > 0
                                || !summary.tokensByAgent().isEmpty()
                                || !steps.isEmpty()
                                || events.any(tenant.name()))
                .addAttribute("calls", calls.between(range.from(), range.to()))
                .addAttribute("checks", new ViewUrl("/ui/verifier", Map.of()).between(range.from(), range.to()))
                .addAttribute("checked", checked)
                .addAttribute(
                        "callChart",
                        TimeChart.of(
                                range,
                                OUTCOMES,
                                at.andThen(counts -> List.of(
                                        counts.blocked(), counts.shadowed(), counts.errors(), counts.allowed())),
                                (from, to) -> calls.between(from, to).toString()))
                .addAttribute(
                        "strippedChart",
                        TimeChart.of(
                                range, STRIPPED, at.andThen(counts -> List.of(counts.stripped())), (from, to) -> null));
        return trigger == null ? "overview/page" : "overview/page :: traffic";
    }
}
