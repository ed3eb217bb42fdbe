package dev.toolgate.app.policies;

import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import dev.toolgate.policy.Verdict;
import java.security.Principal;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
class CallDraftPages {
    private final CallDrafts drafts;
    private final EventQueries events;
    private final EditorDrafts editor;
    private final CurrentTenant tenant;

    CallDraftPages(CallDrafts drafts, EventQueries events, EditorDrafts editor, CurrentTenant tenant) {
        this.drafts = drafts;
        this.events = events;
        this.editor = editor;
        this.tenant = tenant;
    }

    @GetMapping("/ui/policies/from-call/{id}")
    String draft(@PathVariable UUID id, @RequestParam String action, Model model) {
        CallDrafts.Draft draft = drafts.draft(events.get(tenant.name(), id), action);
        model.addAttribute("drafted", draft).addAttribute("draftedFrom", id);
        return editor.open(draft.stored(), draft.policy(), model);
    }

    @PostMapping("/ui/calls/{id}/test")
    String keep(
            @PathVariable UUID id,
            @RequestParam String policy,
            @RequestParam Verdict expect,
            Principal operator,
            RedirectAttributes redirect) {
        try {
            drafts.keep(operator.getName(), events.get(tenant.name(), id), policy, expect);
            Flash.success(redirect, "Kept the call as a test of " + policy + ".");
        } catch (InvalidDocumentException | StaleEditException e) {
            redirect.addFlashAttribute("flash", new Flash("danger", "The test was not kept: " + e.getMessage()));
        }
        return "redirect:/ui/calls/" + id;
    }
}
