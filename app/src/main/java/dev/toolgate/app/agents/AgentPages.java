package dev.toolgate.app.agents;

import dev.toolgate.app.agents.connect.KeySnippets;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import java.security.Principal;
import java.util.Map;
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
@RequestMapping("/ui/agents")
class AgentPages {
    record Form(String name, boolean observe, boolean xmlCalls) {
        static Form read(Submitted fields) {
            return new Form(fields.text("name"), fields.checked("observe"), fields.checked("xmlCalls"));
        }
    }

    private final AgentService agents;
    private final EventQueries events;
    private final KeySnippets snippets;
    private final CurrentTenant tenant;

    AgentPages(AgentService agents, EventQueries events, KeySnippets snippets, CurrentTenant tenant) {
        this.agents = agents;
        this.events = events;
        this.snippets = snippets;
        this.tenant = tenant;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("agents", agents.list(tenant.name()))
                .addAttribute("keyless", events.recentKeyless(tenant.name()));
        return "agents/list";
    }

    @GetMapping("/new")
    String blank(@RequestParam(defaultValue = "") String name, Model model) {
        model.addAttribute("form", new Form(name, false, false));
        return "agents/new";
    }

    @PostMapping("/new")
    String create(@RequestParam Map<String, String> fields, Principal operator, Model model) {
        Form form = Form.read(new Submitted(fields));
        String owner = tenant.name();
        var errors = new FieldErrors();
        IssuedKey key = errors.read(
                "name", () -> agents.create(operator.getName(), owner, form.name(), form.observe(), form.xmlCalls()));
        if (key != null) return showOnce(key, model);
        model.addAttribute("form", form).addAttribute("errors", errors);
        return "agents/new";
    }

    @GetMapping("/{id}")
    String show(@PathVariable UUID id, Model model) {
        model.addAttribute("agent", agents.get(tenant.name(), id));
        return "agents/agent";
    }

    @PostMapping("/{id}")
    String save(
            @PathVariable UUID id,
            @RequestParam Map<String, String> fields,
            Principal operator,
            RedirectAttributes redirect) {
        Form form = Form.read(new Submitted(fields));
        Flash.success(
                redirect,
                "Saved "
                        + agents.update(operator.getName(), tenant.name(), id, form.observe(), form.xmlCalls())
                                .name() + ".");
        return "redirect:/ui/agents";
    }

    @PostMapping("/{id}/delete")
    String delete(@PathVariable UUID id, Principal operator, RedirectAttributes redirect) {
        Flash.success(
                redirect,
                "Deleted "
                        + agents.delete(operator.getName(), tenant.name(), id).name() + ".");
        return "redirect:/ui/agents";
    }

    @PostMapping("/{id}/keys")
    String addKey(@PathVariable UUID id, Principal operator, Model model) {
        return showOnce(agents.addKey(operator.getName(), tenant.name(), id), model);
    }

    @PostMapping("/{id}/keys/{keyId}/revoke")
    String revokeKey(@PathVariable UUID id, @PathVariable UUID keyId, Principal operator, RedirectAttributes redirect) {
        agents.revokeKey(operator.getName(), tenant.name(), id, keyId);
        Flash.success(redirect, "Revoked the key.");
        return "redirect:/ui/agents/{id}";
    }

    /** No redirect: the key would wait for it in the stored session. */
    private String showOnce(IssuedKey key, Model model) {
        model.addAttribute("agent", key.agent())
                .addAttribute("secret", key.secret())
                .addAttribute("clients", snippets.forKey(key.secret()));
        return "agents/agent";
    }
}
