package dev.toolgate.app.workbench.shadow;

import dev.toolgate.app.agents.AgentService;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.policies.EditorDrafts;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.StoredPolicy;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import dev.toolgate.policy.Policy;
import java.security.Principal;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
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
@RequestMapping("/ui/shadow")
class ShadowPages {
    private static final String TO_PAGE = "redirect:/ui/shadow";

    private final ShadowReports shadows;
    private final AllowLists allowLists;
    private final PolicyService policies;
    private final AgentService agents;
    private final Tenants tenants;
    private final EditorDrafts editor;
    private final CurrentTenant tenant;

    ShadowPages(
            ShadowReports shadows,
            AllowLists allowLists,
            PolicyService policies,
            AgentService agents,
            Tenants tenants,
            EditorDrafts editor,
            CurrentTenant tenant) {
        this.shadows = shadows;
        this.allowLists = allowLists;
        this.policies = policies;
        this.agents = agents;
        this.tenants = tenants;
        this.editor = editor;
        this.tenant = tenant;
    }

    @GetMapping
    String list(Model model) {
        boolean all = tenants.get(tenant.name()).observe();
        model.addAttribute("shadows", shadows.of(tenant.name()))
                .addAttribute(
                        "policies",
                        policies.list(tenant.name()).stream()
                                .collect(Collectors.toMap(StoredPolicy::id, StoredPolicy::policy)))
                .addAttribute(
                        "observed",
                        agents.list(tenant.name()).stream()
                                .filter(agent -> all || agent.observe())
                                .toList());
        return "shadow/list";
    }

    @PostMapping("/{id}/enforce")
    String enforce(
            @PathVariable long id,
            @RequestParam long version,
            @RequestParam(required = false) @Nullable String rule,
            Principal operator,
            RedirectAttributes redirect) {
        try {
            Policy policy = shadows.enforce(operator.getName(), tenant.name(), id, version, rule)
                    .policy();
            Flash.success(
                    redirect,
                    rule == null
                            ? policy.name() + " is now enforced."
                            : rule + " now denies"
                                    + (policy.mode() == Policy.Mode.ENFORCE
                                            ? "."
                                            : ", but " + policy.name() + " is still in shadow mode."));
        } catch (ResponseStatusException e) {
            return refuse(redirect, e.getReason());
        } catch (InvalidDocumentException e) {
            return refuse(redirect, e.getMessage());
        }
        return TO_PAGE;
    }

    @GetMapping("/allow-list")
    String allowList(@RequestParam String agent, Model model, RedirectAttributes redirect) {
        try {
            Policy draft = allowLists.draft(tenant.name(), agent);
            model.addAttribute(
                    "flash", new Flash("info", "Drafted from the recent calls of " + agent + ". It is not saved yet."));
            return editor.open(null, draft, model);
        } catch (ResponseStatusException e) {
            return refuse(redirect, e.getReason());
        }
    }

    private static String refuse(RedirectAttributes redirect, @Nullable String cause) {
        redirect.addFlashAttribute("flash", new Flash("warning", String.valueOf(cause)));
        return TO_PAGE;
    }
}
