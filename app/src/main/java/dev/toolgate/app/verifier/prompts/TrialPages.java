package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.VerifierModel;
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
    private final LiveSnapshot live;
    private final CurrentTenant tenant;

    TrialPages(Trials trials, LiveSnapshot live, CurrentTenant tenant) {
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

    @PostMapping
    String run(
            @RequestParam Map<String, String> fields,
            @RequestParam boolean paste,
            @RequestParam int recent,
            Model model) {
        var form = new Submitted(fields);
        var request = new Trials.Request(
                form.text("text"),
                form.text("conversation"),
                form.text("completion"),
                form.text("upstream"),
                paste ? null : recent);
        var errors = new FieldErrors();
        model.addAttribute("report", errors.read("trial", () -> trials.run(tenant.name(), request)))
                .addAttribute("refusal", errors.at("trial"));
        return "prompts/verdicts";
    }
}
