package dev.toolgate.app.policies;

import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.policy.Verdict;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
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

    private final Allowances allowances;
    private final PolicyService policies;

    CallDraftPages(
            CallDrafts drafts,
            EventQueries events,
            EditorDrafts editor,
            CurrentTenant tenant,
            Allowances allowances,
            PolicyService policies) {
        this.allowances = allowances;
        this.policies = policies;
        this.drafts = drafts;
        this.events = events;
        this.editor = editor;
        this.tenant = tenant;
    }

    @GetMapping("/ui/policies/from-call/{id}")
    String draft(@PathVariable UUID id, @RequestParam String action, Model model) {
        RecordedCall call = events.get(tenant.name(), id);
        if (CallDraftApi.allows(action)) return allowForm(call, Allowances.Terms.STOCK, new FieldErrors(), model);
        CallDrafts.Draft draft = drafts.blocking(call);
        model.addAttribute("drafted", draft).addAttribute("draftedFrom", id);
        return editor.open(draft.stored(), draft.policy(), model);
    }

    @PostMapping("/ui/policies/from-call/{id}")
    String allow(
            @PathVariable UUID id,
            @RequestParam Map<String, String> fields,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        RecordedCall call = events.get(tenant.name(), id);
        Allowances.Terms terms = Allowances.Terms.read(fields);
        CallDrafts.Draft draft = allowances.draft(call, terms);
        var errors = new FieldErrors();
        try {
            StoredPolicy saved = policies.save(operator.getName(), tenant.name(), draft.stored(), draft.policy());
            Flash.saved(
                    redirect,
                    "Saved the exception in " + saved.policy().name() + ".",
                    Stream.ofNullable(draft.warning()).toList());
            return "redirect:/ui/policies/" + saved.id();
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), path -> null);
        } catch (StaleEditException e) {
            errors.refuse("Someone changed the policy at the same moment. Save again.");
        }
        return allowForm(call, terms, errors, model);
    }

    private String allowForm(RecordedCall call, Allowances.Terms terms, FieldErrors errors, Model model) {
        model.addAttribute("call", call)
                .addAttribute("arguments", ShownArguments.of(call))
                .addAttribute("draft", allowances.draft(call, terms))
                .addAttribute("terms", terms)
                .addAttribute("errors", errors)
                .addAttribute(
                        "lengths",
                        List.of(
                                new Choice("1", "An hour"),
                                new Choice("24", "A day"),
                                new Choice("168", "A week"),
                                new Choice("720", "30 days"),
                                new Choice("8760", "A year")));
        return "calls/allow";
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
