package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.web.CurrentTenant;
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

/** The card on which an operator leaves a note. A page that knows a conversation loads it with htmx. */
@Controller
@RequestMapping("/ui/verifier/notes")
class NotePages {
    private final SteeringNotes notes;
    private final CurrentTenant tenant;

    NotePages(SteeringNotes notes, CurrentTenant tenant) {
        this.notes = notes;
        this.tenant = tenant;
    }

    @GetMapping
    String card(@RequestParam String agent, @RequestParam String conversation, Model model) {
        model.addAttribute("agent", agent)
                .addAttribute("conversation", conversation)
                .addAttribute("waiting", notes.find(tenant.name(), agent, conversation));
        return "verifier/note :: card";
    }

    @PostMapping
    String leave(
            @RequestParam String agent,
            @RequestParam String conversation,
            @RequestParam String note,
            Principal operator,
            Model model) {
        var errors = new FieldErrors();
        errors.read("note", () -> notes.leave(operator.getName(), tenant.name(), agent, conversation, note));
        if (errors.any()) model.addAttribute("errors", errors).addAttribute("typed", note);
        return card(agent, conversation, model);
    }

    @PostMapping(path = "/{id}/withdraw", headers = "HX-Request")
    String withdrawOnCard(
            @PathVariable UUID id, @RequestParam String agent, @RequestParam String conversation, Model model) {
        model.addAttribute("withdrawal", withdraw(id));
        return card(agent, conversation, model);
    }

    @PostMapping("/{id}/withdraw")
    String withdrawFromList(@PathVariable UUID id, RedirectAttributes redirect) {
        redirect.addFlashAttribute("flash", withdraw(id));
        return "redirect:/ui/verifier";
    }

    private Flash withdraw(UUID id) {
        return notes.withdraw(tenant.name(), id)
                ? new Flash("success", "The note is withdrawn.")
                : new Flash("warning", SteeringNotes.GONE);
    }
}
