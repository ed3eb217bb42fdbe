package dev.toolgate.app.access;

import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import java.security.Principal;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/admin-keys")
class AdminKeyPages {
    private final AdminKeys keys;

    AdminKeyPages(AdminKeys keys) {
        this.keys = keys;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("keys", keys.list())
                .addAttribute("hasVariable", keys.hasVariable())
                .addAttribute("roles", Role.CHOICES);
        return "access/keys";
    }

    /** No redirect: the key would wait for it in the stored session. */
    @PostMapping
    String create(@RequestParam String name, @RequestParam Role role, Principal operator, Model model) {
        var errors = new FieldErrors();
        AdminKeys.Issued issued = errors.read("name", () -> keys.create(operator.getName(), name, role));
        if (issued == null)
            model.addAttribute("errors", errors).addAttribute("typedName", name).addAttribute("typedRole", role);
        return list(model.addAttribute("issued", issued));
    }

    @PostMapping("/{id}/revoke")
    String revoke(@PathVariable UUID id, RedirectAttributes redirect) {
        Flash.success(redirect, "Revoked " + keys.revoke(id) + ".");
        return "redirect:/ui/admin-keys";
    }
}
