package dev.toolgate.app.policies.protection;

import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import java.security.Principal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The recommended policies, with what they would have blocked, before they are enforced. */
@Controller
@RequestMapping("/ui/policies/recommended")
class ProtectionPages {
    private final Protection protection;
    private final CurrentTenant tenant;

    ProtectionPages(Protection protection, CurrentTenant tenant) {
        this.protection = protection;
        this.tenant = tenant;
    }

    @GetMapping
    String preview(Model model) {
        model.addAttribute("policies", protection.recommended(tenant.name()));
        return "protection/recommended";
    }

    @PostMapping
    String enforce(@RequestParam(defaultValue = "") String from, Principal operator, RedirectAttributes redirect) {
        protection.enforce(operator.getName(), tenant.name());
        Flash.success(redirect, "The recommended policies are enforced, from the next request.");
        return from.equals("connect") ? "redirect:/ui/connect" : "redirect:/ui/overview";
    }
}
