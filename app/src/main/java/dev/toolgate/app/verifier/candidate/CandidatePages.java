package dev.toolgate.app.verifier.candidate;

import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.verifier.cases.Cases;
import dev.toolgate.app.verifier.cases.VerifierCase;
import dev.toolgate.app.verifier.verifications.Comparisons;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Diff;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.snapshot.VerifierSetup;
import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/verifier/candidate")
class CandidatePages {
    private final Candidates candidates;
    private final Cases cases;
    private final Changes changes;
    private final LiveSnapshot live;
    private final CurrentTenant tenant;

    CandidatePages(Candidates candidates, Cases cases, Changes changes, LiveSnapshot live, CurrentTenant tenant) {
        this.candidates = candidates;
        this.cases = cases;
        this.changes = changes;
        this.live = live;
        this.tenant = tenant;
    }

    @GetMapping
    String page(@RequestParam(required = false) @Nullable UUID before, Model model) {
        VerifierSetup setup = live.get().tenant(tenant.name()).verifier();
        candidates.standing(tenant.name(), before).ifPresent(standing -> {
            Map<UUID, VerifierCase> kept = new HashMap<>();
            standing.disagreements()
                    .data()
                    .forEach(turn -> cases.find(tenant.name(), turn.conversation(), turn.completion())
                            .ifPresent(one -> kept.put(turn.id(), one)));
            model.addAttribute("candidate", standing)
                    .addAttribute("kept", kept)
                    .addAttribute("diff", Diff.between(setup.verifier().text(), standing.text()));
        });
        model.addAttribute("setup", setup);
        return "prompts/candidate";
    }

    /** From the editor, which stays as it is. */
    @PostMapping
    String start(@RequestParam Map<String, String> fields, @RequestParam int percent, Principal operator, Model model) {
        var errors = new FieldErrors();
        errors.read(
                "start",
                () -> changes.apply(
                        operator.getName(),
                        tenant.name(),
                        change -> candidates.start(
                                change, operator.getName(), new Submitted(fields).text("text"), percent)));
        model.addAttribute("refusal", errors.at("start")).addAttribute("percent", percent);
        return "prompts/candidate :: started";
    }

    @PostMapping("/stop")
    String stop(Principal operator, RedirectAttributes redirect) {
        changes.apply(operator.getName(), tenant.name(), candidates::stop);
        Flash.success(redirect, "Stopped. What it found stays here.");
        return "redirect:/ui/verifier/candidate";
    }

    @PostMapping("/turns/{id}")
    String keep(@PathVariable UUID id, @RequestParam String expect, Principal operator, Model model) {
        Comparisons.Disagreement turn = candidates
                .turn(tenant.name(), id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "This turn is no longer kept."));
        VerifierCase kept = cases.keep(
                operator.getName(),
                tenant.name(),
                new VerifierCase.Given(
                        expect, null, turn.conversation(), turn.completion(), turn.upstream(), null, false));
        model.addAttribute("address", "/ui/verifier/candidate/turns/" + id).addAttribute("one", kept);
        return "cases/choice";
    }
}
