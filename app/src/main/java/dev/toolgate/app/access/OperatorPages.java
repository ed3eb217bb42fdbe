package dev.toolgate.app.access;

import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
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
@RequestMapping("/ui/operators")
class OperatorPages {
    private static final String TO_LIST = "redirect:/ui/operators";

    private final Operators operators;

    OperatorPages(Operators operators) {
        this.operators = operators;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("operators", operators.list()).addAttribute("roles", Role.CHOICES);
        return "access/operators";
    }

    /** No redirect, here or after a reset: the password would wait for it in the stored session. */
    @PostMapping
    String create(@RequestParam String name, @RequestParam Role role, Model model) {
        var errors = new FieldErrors();
        Operators.Issued issued = errors.read("name", () -> operators.create(name, role));
        if (issued == null)
            model.addAttribute("errors", errors).addAttribute("typedName", name).addAttribute("typedRole", role);
        return list(model.addAttribute("issued", issued));
    }

    @PostMapping("/{name}/reset-password")
    String resetPassword(@PathVariable String name, Model model) {
        var errors = new FieldErrors();
        return list(model.addAttribute("issued", errors.read("", () -> operators.resetPassword(name)))
                .addAttribute("errors", errors));
    }

    @PostMapping("/{name}/role")
    String setRole(@PathVariable String name, @RequestParam Role role, Principal admin, RedirectAttributes redirect) {
        var errors = new FieldErrors();
        Operator changed = errors.read("", () -> operators.setRole(name, role));
        tell(redirect, errors, name + " now has the role " + role.word() + ".");
        boolean steppedDown = changed != null && changed.name().equals(admin.getName()) && role != Role.ADMIN;
        return steppedDown ? "redirect:/ui/policies" : TO_LIST;
    }

    @PostMapping("/{name}/delete")
    String remove(@PathVariable String name, RedirectAttributes redirect) {
        var errors = new FieldErrors();
        errors.read("", () -> operators.remove(name));
        tell(redirect, errors, "Removed " + name + ".");
        return TO_LIST;
    }

    private static void tell(RedirectAttributes redirect, FieldErrors errors, String success) {
        redirect.addFlashAttribute(
                "flash", errors.any() ? new Flash("danger", errors.summary()) : new Flash("success", success));
    }
}
