package dev.toolgate.app.access;

import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** Where operators change their own password. */
@Controller
@RequestMapping("/ui/password")
class PasswordPages {
    private static final String VIEW = "access/password";

    private final Operators operators;
    private final PasswordCheck passwords;

    PasswordPages(Operators operators, PasswordCheck passwords) {
        this.operators = operators;
        this.passwords = passwords;
    }

    @GetMapping
    String form() {
        return VIEW;
    }

    @PostMapping
    String change(
            @RequestAttribute(LoginCheck.SIGNED_IN) Operator operator,
            @RequestParam String current,
            @RequestParam String password,
            @RequestParam String again,
            HttpServletRequest request,
            HttpServletResponse response,
            Model model,
            RedirectAttributes redirect) {
        var errors = new FieldErrors();
        errors.read("password", () -> Passwords.checked(password, current));
        if (!again.equals(password)) errors.add("again", "This differs from the new password.");
        Operator changed = errors.any()
                ? null
                : errors.read(
                        "current",
                        () -> operators.changePassword(
                                passwords.confirm(operator.name(), current, request.getRemoteAddr()), password));
        if (changed == null) {
            model.addAttribute("errors", errors);
            return VIEW;
        }
        // A copy of this login's cookie must end with the others.
        request.changeSessionId();
        Login.of(changed).storeIn(request, response);
        Flash.success(redirect, "Your password is changed, and your other logins have ended.");
        return "redirect:/ui/overview";
    }
}
