package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.TimeChart;
import dev.toolgate.app.web.query.TimeRange;
import dev.toolgate.app.web.query.ViewUrl;
import dev.toolgate.spi.Verification;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/ui/verifier")
class VerificationPages {
    private static final String PATH = "/ui/verifier";
    private static final int PAGE_SIZE = 25;
    private static final List<Verification.Result> OUTCOMES = List.of(Verification.Result.values());

    private final VerificationLabels say = new VerificationLabels();
    private final VerificationQueries queries;
    private final VerificationFigures figures;
    private final VerifierStates states;
    private final SteeringNotes notes;
    private final CurrentTenant tenant;

    VerificationPages(
            VerificationQueries queries,
            VerificationFigures figures,
            VerifierStates states,
            SteeringNotes notes,
            CurrentTenant tenant) {
        this.queries = queries;
        this.figures = figures;
        this.states = states;
        this.notes = notes;
        this.tenant = tenant;
    }

    /** @param trigger the id of the element for which htmx asks, which then wants the live part alone */
    @GetMapping
    String overview(
            @RequestParam Map<String, String> parameters,
            @RequestParam(required = false) @Nullable UUID before,
            @RequestHeader(name = "HX-Trigger", required = false) @Nullable String trigger,
            Model model) {
        String name = tenant.name();
        ViewUrl url = ViewUrl.of(PATH, parameters, VerificationFilter.KEYS);
        TimeRange range = TimeRange.of(url.query(), Instant.now());
        // A rate among one outcome means nothing, so these three narrow only the list.
        ViewUrl whole = url.with("outcome", "").with("cause", "").with("helpful", "");
        VerificationFigures.Summary summary = figures.summary(name, whole.query(), range);
        model.addAttribute("say", say)
                .addAttribute("url", url)
                .addAttribute("whole", whole)
                .addAttribute("range", range)
                .addAttribute("outcomes", OUTCOMES)
                .addAttribute("live", before == null)
                .addAttribute("state", states.of(name))
                .addAttribute("used", queries.any(name))
                .addAttribute("summary", summary)
                .addAttribute("chart", chart(summary, range, whole))
                .addAttribute("notes", notes.list(name))
                .addAttribute(
                        "listing",
                        queries.page(
                                VerificationFilter.of(name, url.query(), range).before(before), PAGE_SIZE));
        return trigger == null ? "verifier/overview" : "verifier/overview :: telemetry";
    }

    @GetMapping("/checks/{id}")
    String one(@PathVariable UUID id, Model model) {
        model.addAttribute("say", say)
                .addAttribute("check", queries.get(tenant.name(), id))
                .addAttribute("all", new ViewUrl(PATH, Map.of("range", "30d")));
        return "verifier/check";
    }

    /** @param helpful absent to take the mark away */
    @PostMapping("/checks/{id}/helpful")
    String mark(@PathVariable UUID id, @RequestParam(required = false) @Nullable Boolean helpful) {
        queries.mark(tenant.name(), id, helpful);
        return "redirect:/ui/verifier/checks/{id}";
    }

    private TimeChart chart(VerificationFigures.Summary summary, TimeRange range, ViewUrl url) {
        return TimeChart.of(
                range,
                OUTCOMES.stream()
                        .map(outcome -> new TimeChart.Series(say.outcome(outcome), say.key(outcome)))
                        .toList(),
                start -> OUTCOMES.stream()
                        .map(outcome -> summary.count(start, outcome))
                        .toList(),
                (from, to) -> url.between(from, to).toString());
    }
}
