package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.verifier.cases.Cases;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.VerifierModel;
import java.security.Principal;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The editor's panel for trying its draft. It loads by itself, so that an upload or a preview leaves it alone. */
@Controller
@RequestMapping("/ui/verifier/trial")
class TrialPages {
    private final Trials trials;
    private final ScoredTrials scored;
    private final Cases cases;
    private final LiveSnapshot live;
    private final CurrentTenant tenant;

    TrialPages(Trials trials, ScoredTrials scored, Cases cases, LiveSnapshot live, CurrentTenant tenant) {
        this.scored = scored;
        this.cases = cases;
        this.trials = trials;
        this.live = live;
        this.tenant = tenant;
    }

    @GetMapping
    String panel(Model model) {
        Snapshot snapshot = live.get();
        VerifierModel critic =
                snapshot.tenant(tenant.name()).verifier().settings().model();
        model.addAttribute("critic", critic)
                .addAttribute("cases", cases.ids(tenant.name()).size())
                .addAttribute("trial", scored.latest(tenant.name()))
                .addAttribute(
                        "shares",
                        Stream.of("10", "25", "50", "100")
                                .map(share -> new Choice(share, share + "%"))
                                .toList())
                .addAttribute(
                        "counts",
                        Stream.of(5, 1, Trials.MAX_RECENT)
                                .map(count -> new Choice(count.toString(), "The last " + count))
                                .toList());
        if (critic != null && snapshot.upstreams().named(critic.name()) == null)
            model.addAttribute(
                    "upstreams",
                    snapshot.upstreams().oldestFirst().stream()
                            .map(upstream -> new Choice(upstream.name(), upstream.name()))
                            .toList());
        return "prompts/trial";
    }

    @GetMapping("/score")
    String score(Model model) {
        model.addAttribute("trial", scored.latest(tenant.name()));
        return "prompts/score";
    }

    @PostMapping("/score")
    String start(@RequestParam Map<String, String> fields, Principal operator, Model model) {
        var form = new Submitted(fields);
        var errors = new FieldErrors();
        var request = new Trials.Request(
                form.text("text"), form.text("draft-model"), null, null, form.text("case-upstream"), null, true);
        errors.read("trial", () -> scored.start(operator.getName(), tenant.name(), request));
        model.addAttribute("refusal", errors.at("trial"));
        return score(model);
    }

    @PostMapping("/score/cancel")
    String cancel(Model model) {
        scored.cancel(tenant.name());
        return score(model);
    }

    @PostMapping
    String run(
            @RequestParam Map<String, String> fields,
            @RequestParam boolean paste,
            @RequestParam int recent,
            Model model) {
        var form = new Submitted(fields);
        var request = new Trials.Request(
                form.text("text"),
                null,
                form.text("conversation"),
                form.text("completion"),
                form.text("upstream"),
                paste ? null : recent,
                false);
        var errors = new FieldErrors();
        model.addAttribute("report", errors.read("trial", () -> trials.run(tenant.name(), request)))
                .addAttribute("refusal", errors.at("trial"));
        return "prompts/verdicts";
    }
}
