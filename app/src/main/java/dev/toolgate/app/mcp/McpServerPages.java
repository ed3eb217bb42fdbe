package dev.toolgate.app.mcp;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import java.security.Principal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/mcp-servers")
class McpServerPages {
    private final McpServerService servers;
    private final ServerViews views;

    McpServerPages(McpServerService servers, ServerViews views) {
        this.servers = servers;
        this.views = views;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("servers", views.servers());
        return "mcp/list";
    }

    @GetMapping({"/new", "/{existing}/edit"})
    String edit(@PathVariable(required = false) @Nullable String existing, Model model) {
        ServerViews.Server stored = stored(existing);
        return editor(
                model,
                stored,
                stored == null ? ServerForm.read(Submitted.NOTHING) : ServerForm.of(stored.settings()),
                new FieldErrors());
    }

    @PostMapping({"/new", "/{existing}/edit"})
    String save(
            @PathVariable(required = false) @Nullable String existing,
            @RequestParam Map<String, String> fields,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        ServerViews.Server stored = stored(existing);
        ServerForm form = ServerForm.read(new Submitted(fields));
        var errors = new FieldErrors();
        if (stored == null
                && servers.list().stream().anyMatch(other -> other.name().equals(form.name())))
            errors.add("name", "Another server has this name.");
        try {
            McpServerSettings server = form.toSettings(stored == null ? null : stored.settings());
            if (errors.any()) return editor(model, stored, form, errors);
            Flash.saved(redirect, "Saved " + server.name() + ".", servers.save(operator.getName(), server));
            return "redirect:/ui/mcp-servers/" + server.name() + "/tools";
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), ServerForm::fieldAt);
            return editor(model, stored, form, errors);
        }
    }

    @PostMapping("/{existing}/delete")
    String delete(@PathVariable String existing, Principal operator, RedirectAttributes redirect) {
        servers.delete(operator.getName(), existing);
        Flash.success(redirect, "Deleted " + existing + ".");
        return "redirect:/ui/mcp-servers";
    }

    private ServerViews.@Nullable Server stored(@Nullable String name) {
        return name == null ? null : views.server(servers.row(name));
    }

    private static String editor(
            Model model, ServerViews.@Nullable Server stored, ServerForm form, FieldErrors errors) {
        String headersHint = stored == null || stored.headers().isEmpty()
                ? "One on each line. They are stored encrypted, and never shown again."
                : "Stored: " + String.join(", ", stored.headers())
                        + ". Leave this empty to keep them. A new URL drops them.";
        model.addAttribute("stored", stored)
                .addAttribute("form", form)
                .addAttribute("errors", errors)
                .addAttribute(
                        "headersHint",
                        form.headers().isEmpty()
                                ? headersHint
                                : "Enter the headers again: they are never sent back to a page.")
                .addAttribute(
                        "formAction",
                        "/ui/mcp-servers/"
                                + (stored == null ? "new" : stored.settings().name() + "/edit"));
        return "mcp/edit";
    }
}
