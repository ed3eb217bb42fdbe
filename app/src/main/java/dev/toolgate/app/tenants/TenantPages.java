package dev.toolgate.app.tenants;

import dev.toolgate.app.configuration.FailedTestsException;
import dev.toolgate.app.document.TenantSettings;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/tenants")
class TenantPages {
    private static final String TO_LIST = "redirect:/ui/tenants";

    private final Tenants tenants;
    private final TenantService service;
    private final CurrentTenant current;

    TenantPages(Tenants tenants, TenantService service, CurrentTenant current) {
        this.tenants = tenants;
        this.service = service;
        this.current = current;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("tenants", tenants.list());
        return "tenants/list";
    }

    @PostMapping
    String create(
            @RequestParam(defaultValue = "") String name,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        var errors = new FieldErrors();
        StoredTenant created =
                errors.read("name", () -> service.create(operator.getName(), new TenantSettings(name, null, null)));
        if (created == null) return list(model.addAttribute("typedName", name).addAttribute("errors", errors));
        Flash.success(redirect, "Created " + created.name() + ". Switch to it at the top of the menu.");
        return TO_LIST;
    }

    @PostMapping("/switch")
    String choose(
            @RequestParam String to, @RequestParam(defaultValue = "") String section, HttpServletResponse response) {
        current.choose(tenants.get(to).name(), response);
        return "redirect:/ui/" + (section.matches("[a-z-]+") ? section : "");
    }

    @GetMapping("/{existing}/edit")
    String edit(@PathVariable String existing, Model model) {
        return editor(model, existing, TenantForm.of(tenants.get(existing)));
    }

    @PostMapping("/{existing}/edit")
    String save(
            @PathVariable String existing,
            @RequestParam Map<String, String> fields,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        TenantForm form = TenantForm.read(new Submitted(fields));
        var errors = new FieldErrors();
        TenantSettings settings = form.toSettings(errors);
        if (settings == null) return editor(model.addAttribute("errors", errors), existing, form);
        try {
            service.update(operator.getName(), existing, settings);
        } catch (FailedTestsException e) {
            errors.addAll(e.faults(), path -> null);
            return editor(model.addAttribute("errors", errors), existing, form);
        }
        Flash.success(redirect, "Saved " + existing + ".");
        return TO_LIST;
    }

    @PostMapping("/{existing}/delete")
    String delete(@PathVariable String existing, Principal operator, RedirectAttributes redirect) {
        service.delete(operator.getName(), existing);
        Flash.success(redirect, "Deleted " + existing + ".");
        return TO_LIST;
    }

    private static String editor(Model model, String name, TenantForm form) {
        model.addAttribute("edited", name).addAttribute("form", form);
        return "tenants/edit";
    }
}
