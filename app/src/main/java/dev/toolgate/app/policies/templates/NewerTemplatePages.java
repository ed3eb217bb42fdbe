package dev.toolgate.app.policies.templates;

import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.policies.EditorDrafts;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.StoredPolicy;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Diff;
import dev.toolgate.policy.Policy;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.server.ResponseStatusException;

/** Offers a template's new version for a policy that was made from an older one. Nothing changes until it is saved. */
@Controller
@RequestMapping("/ui/policies/{id:\\d+}/newer")
class NewerTemplatePages {
    private final PolicyTemplates templates;
    private final PolicyService policies;
    private final EditorDrafts editor;
    private final CurrentTenant tenant;

    NewerTemplatePages(PolicyTemplates templates, PolicyService policies, EditorDrafts editor, CurrentTenant tenant) {
        this.templates = templates;
        this.policies = policies;
        this.editor = editor;
        this.tenant = tenant;
    }

    @GetMapping
    String compare(@PathVariable long id, Model model) {
        StoredPolicy stored = policies.get(tenant.name(), id);
        Policy newer = newer(stored);
        model.addAttribute("stored", stored)
                .addAttribute("newer", newer)
                .addAttribute(
                        "difference", Diff.between(PolicyFormat.toYaml(stored.policy()), PolicyFormat.toYaml(newer)));
        return "policies/newer";
    }

    @GetMapping("/edit")
    String edit(@PathVariable long id, Model model) {
        StoredPolicy stored = policies.get(tenant.name(), id);
        model.addAttribute("unsaved", true);
        return editor.open(stored, newer(stored), model);
    }

    private Policy newer(StoredPolicy stored) {
        PolicyTemplate template = templates.successorOf(stored.policy());
        if (template == null)
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "No template has a newer version of this policy.");
        return template.inPlaceOf(stored.policy());
    }
}
