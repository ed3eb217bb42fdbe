package dev.toolgate.app.workbench.replay;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.policies.EditorDrafts;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.StoredPolicy;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.policy.Policy;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The replay card of the policy editor. */
@Controller
@RequestMapping("/ui/replay")
class ReplayPages {
    /** Long enough for a short run to be answered with its result, with no progress in between. */
    private static final Duration PATIENCE = Duration.ofMillis(250);

    private final Replays replays;
    private final EditorDrafts editor;
    private final PolicyService policies;
    private final CurrentTenant tenant;

    ReplayPages(Replays replays, EditorDrafts editor, PolicyService policies, CurrentTenant tenant) {
        this.replays = replays;
        this.editor = editor;
        this.policies = policies;
        this.tenant = tenant;
    }

    /** Takes the editor's form. A draft with a fault is sent back with the error beside its field. */
    @PostMapping
    String start(
            @RequestParam(required = false) @Nullable Long policy,
            @RequestParam long version,
            @RequestParam int replayDays,
            @RequestParam Map<String, String> fields,
            Model model,
            HttpServletResponse response)
            throws InterruptedException {
        StoredPolicy stored = policies.list(tenant.name()).stream()
                .filter(one -> Objects.equals(policy, one.id()))
                .findAny()
                .orElse(null);
        Policy draft = editor.read(fields, stored, version, model);
        if (draft == null) {
            response.setHeader("HX-Retarget", "#editor");
            response.setHeader("HX-Reselect", "#editor");
            response.setHeader("HX-Reswap", "outerHTML show:top");
            return EditorDrafts.VIEW;
        }
        Map<String, String> query = replayDays > 0
                ? Map.of(
                        "from",
                        Instant.now()
                                .minus(Duration.ofDays(Math.min(replayDays, 3_650)))
                                .toString())
                : Map.of();
        // A new policy replaces none, whatever its name.
        Map<String, Policy> drafts =
                Map.of(stored == null ? "" : stored.policy().name(), draft);
        return show(
                replays.start(EventFilter.of(tenant.name(), query), Long.MAX_VALUE, drafts, null, null, false)
                        .report(PATIENCE),
                model);
    }

    @GetMapping("/{id}")
    String progress(@PathVariable UUID id, Model model) throws InterruptedException {
        return show(replays.get(tenant.name(), id).report(Duration.ZERO), model);
    }

    @PostMapping("/{id}/cancel")
    String cancel(@PathVariable UUID id, Model model) throws InterruptedException {
        return show(replays.cancel(tenant.name(), id), model);
    }

    static String show(ReplayReport report, Model model) {
        model.addAttribute("report", report);
        return "replay/result";
    }
}
