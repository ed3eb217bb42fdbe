package dev.toolgate.app.approvals;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The live inbox, and the webhook's form. */
@Controller
@RequestMapping("/ui/approvals")
class ApprovalPages {
    private static final String BACK = "redirect:/ui/approvals";

    private final Inbox inbox;
    private final Webhook webhook;
    private final CurrentTenant tenant;

    private final EventQueries events;

    ApprovalPages(Inbox inbox, Webhook webhook, CurrentTenant tenant, EventQueries events) {
        this.events = events;
        this.inbox = inbox;
        this.webhook = webhook;
        this.tenant = tenant;
    }

    @GetMapping
    String page(Model model) {
        entries(model);
        model.addAttribute("webhook", webhook.status(tenant.name()));
        return "approvals/inbox";
    }

    /** Oldest first, so that an arrival never moves another call's buttons under the pointer. */
    @GetMapping(headers = "HX-Request")
    String entries(Model model) {
        List<Approval> undecided = new ArrayList<>(inbox.undecided(tenant.name()));
        Collections.reverse(undecided);
        model.addAttribute("undecided", undecided).addAttribute("decided", inbox.lastDecided(tenant.name()));
        return "approvals/inbox :: entries";
    }

    /** Where a webhook's link leads. It names its tenant, to which the browser then switches. */
    @GetMapping("/{id}")
    String one(@PathVariable UUID id, RedirectAttributes redirect) {
        try {
            return BACK + "#approval-" + inbox.pending(tenant.name(), id).id();
        } catch (ResponseStatusException e) {
            redirect.addFlashAttribute("flash", new Flash("info", String.valueOf(e.getReason())));
            return BACK;
        }
    }

    /** The last calls of the same conversation, or on MCP of the same agent, oldest first. */
    @GetMapping("/{id}/earlier")
    String earlier(@PathVariable UUID id, Model model) {
        List<RecordedCall> calls = new ArrayList<>();
        for (Approval call : inbox.undecided(tenant.name())) {
            if (!call.id().equals(id)) continue;
            Map<String, String> query = Map.of(
                    "agent",
                    call.agent(),
                    "conversation",
                    call.server().isEmpty() ? call.conversation() : "",
                    "to",
                    call.time().toString());
            calls.addAll(
                    events.page(EventFilter.of(tenant.name(), query), null, 5).calls());
        }
        Collections.reverse(calls);
        model.addAttribute("calls", calls);
        return "approvals/earlier";
    }

    @GetMapping("/count")
    @ResponseBody
    String count() {
        return String.valueOf(inbox.count(tenant.name()));
    }

    @PostMapping("/{id}/{verb:approve|deny}")
    String decide(@PathVariable UUID id, @PathVariable String verb, Principal operator, RedirectAttributes redirect) {
        boolean approve = verb.equals("approve");
        try {
            boolean held =
                    inbox.decide(operator.getName(), tenant.name(), id, approve).held();
            Flash.success(
                    redirect,
                    !approve
                            ? "Denied."
                            : held ? "Approved." : "Approved for the agent’s next try of this call, within an hour.");
        } catch (ResponseStatusException e) {
            redirect.addFlashAttribute("flash", new Flash("warning", String.valueOf(e.getReason())));
        }
        return BACK;
    }

    @PostMapping("/webhook")
    String setWebhook(@RequestParam String url, Model model, RedirectAttributes redirect) {
        var errors = new FieldErrors();
        errors.read("url", () -> webhook.set(tenant.name(), url));
        if (errors.any()) return page(model.addAttribute("errors", errors));
        Flash.success(redirect, "The webhook is saved.");
        return BACK;
    }

    @PostMapping("/webhook/remove")
    String removeWebhook(RedirectAttributes redirect) {
        webhook.remove(tenant.name());
        Flash.success(redirect, "The webhook is removed.");
        return BACK;
    }

    @PostMapping("/webhook/test")
    String testWebhook(RedirectAttributes redirect) {
        Webhook.Status status = webhook.test(tenant.name());
        if (status.configured() && status.failure() == null) Flash.success(redirect, "The test message was delivered.");
        else redirect.addFlashAttribute("flash", new Flash("warning", "The test message was not delivered."));
        return BACK;
    }
}
