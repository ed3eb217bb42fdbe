package dev.toolgate.app.policies.templates;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.policy.Policy;
import java.security.Principal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/policies/templates/{name}")
class TemplatePages {
    private final PolicyTemplates templates;
    private final PolicyService policies;
    private final CurrentTenant tenant;

    TemplatePages(PolicyTemplates templates, PolicyService policies, CurrentTenant tenant) {
        this.templates = templates;
        this.policies = policies;
        this.tenant = tenant;
    }

    @GetMapping
    String show(@PathVariable String name, Model model) {
        return form(model, templates.named(name), "", "", new FieldErrors());
    }

    @PostMapping
    String add(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String root,
            @RequestParam(defaultValue = "") String agent,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        PolicyTemplate template = templates.named(name);
        var errors = new FieldErrors();
        Policy rooted = errors.read("root", () -> template.rootedAt(root));
        Policy policy = rooted == null ? null : errors.read("agent", () -> PolicyTemplate.forAgent(rooted, agent));
        if (policy == null) return form(model, template, root, agent, errors);
        try {
            policies.create(operator.getName(), tenant.name(), policy);
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), path -> path.equals("name") ? "agent" : null);
            return form(model, template, root, agent, errors);
        }
        Flash.success(
                redirect,
                "Added " + policy.name() + " in shadow mode. See what it would have blocked, then enforce it.");
        return "redirect:/ui/shadow";
    }

    private static String form(Model model, PolicyTemplate template, String root, String agent, FieldErrors errors) {
        model.addAttribute("template", template)
                .addAttribute("projectRoot", root)
                .addAttribute("agent", agent)
                .addAttribute("errors", errors);
        return "policies/template";
    }
}
