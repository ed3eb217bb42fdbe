package dev.toolgate.app.upstreams;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.server.UpstreamTrial;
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
@RequestMapping("/ui/upstreams")
class UpstreamPages {
    private static final String TO_LIST = "redirect:/ui/upstreams";

    private final UpstreamService upstreams;

    UpstreamPages(UpstreamService upstreams) {
        this.upstreams = upstreams;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("upstreams", upstreams.list());
        return "upstreams/list";
    }

    @GetMapping("/new")
    String blank(Model model) {
        return editor(model, null, UpstreamForm.read(Submitted.NOTHING), new FieldErrors());
    }

    @GetMapping("/{existing}/edit")
    String edit(@PathVariable String existing, Model model) {
        StoredUpstream stored = upstreams.get(existing);
        return editor(
                model.addAttribute("version", stored.version()),
                stored,
                UpstreamForm.of(stored.settings()),
                new FieldErrors());
    }

    @PostMapping({"/new", "/{existing}/edit"})
    String save(
            @PathVariable(required = false) @Nullable String existing,
            @RequestParam Map<String, String> fields,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        var submitted = new Submitted(fields);
        UpstreamForm form = UpstreamForm.read(submitted);
        var errors = new FieldErrors();
        StoredUpstream stored = upstreams.list().stream()
                .filter(one -> one.settings().name().equals(existing))
                .findAny()
                .orElse(null);
        if (existing != null && stored == null)
            errors.refuse("Someone deleted this upstream while you were editing it. Save again to create it anew.");
        model.addAttribute("version", submitted.text("version"));
        if (submitted.isEdit()) return editor(model, stored, form, errors);

        UpstreamSettings draft = form.toSettings(errors);
        if (!draft.name().equals(existing)
                && upstreams.list().stream()
                        .anyMatch(other -> other.settings().name().equals(draft.name()))) {
            errors.add("name", "Another upstream has this name.");
        }
        if (errors.any()) return editor(model, stored, form, errors);
        try {
            var saved = upstreams.saveOver(
                    operator.getName(), draft, fields.getOrDefault("overwrite", submitted.text("version")));
            if (saved.value().isEmpty()) {
                errors.refuse(
                        "Someone else changed this upstream while you were editing it. What you typed is kept below.");
                return editor(model.addAttribute("stale", true), upstreams.get(draft.name()), form, errors);
            }
            Flash.saved(redirect, "Saved " + draft.name() + ".", saved.warnings());
            return TO_LIST;
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), UpstreamForm::fieldAt);
            return editor(model, stored, form, errors);
        }
    }

    @PostMapping("/{existing}/test")
    String test(@PathVariable String existing, RedirectAttributes redirect) {
        UpstreamTrial trial = upstreams.tryOut(existing);
        boolean keyless = upstreams.get(existing).key() == StoredUpstream.Key.NONE
                && trial.status() != null
                && (trial.status() == 401 || trial.status() == 403);
        String said = trial.status() == null
                ? trial.answer() + "."
                : existing + " answered " + trial.request() + " with " + trial.status() + ". " + trial.answer();
        redirect.addFlashAttribute(
                "flash",
                keyless
                        ? new Flash(
                                "info",
                                said + " So it can be reached. It has no stored key, and callers bring their own.")
                        : new Flash(trial.ok() ? "success" : "danger", said));
        return TO_LIST;
    }

    @PostMapping("/{existing}/delete")
    String delete(@PathVariable String existing, Principal operator, RedirectAttributes redirect) {
        upstreams.delete(operator.getName(), existing);
        Flash.success(redirect, "Deleted " + existing + ".");
        return TO_LIST;
    }

    private static String editor(Model model, @Nullable StoredUpstream stored, UpstreamForm form, FieldErrors errors) {
        boolean hasKey = stored != null
                && (stored.key() == StoredUpstream.Key.STORED || stored.key() == StoredUpstream.Key.UNREADABLE);
        String keyHint = hasKey
                ? "Leave it empty to keep the stored key. A new base URL drops that key."
                : "Stored encrypted, and never shown again.";
        model.addAttribute("stored", stored)
                .addAttribute("form", form)
                .addAttribute("errors", errors)
                .addAttribute("hasKey", hasKey)
                .addAttribute(
                        "headersHint",
                        "For a gateway in between. Stored encrypted, and sent only for agents with a key."
                                + (stored == null || stored.headers().isEmpty()
                                        ? ""
                                        : " Leave it empty to keep " + String.join(", ", stored.headers()) + ".")
                                + (form.headers().isBlank()
                                        ? ""
                                        : " Enter them again: they are never sent back to a page."))
                .addAttribute(
                        "keyHint",
                        errors.any() && !form.apiKey().isEmpty()
                                ? "Enter the key again: it is never sent back to a page."
                                : keyHint)
                .addAttribute(
                        "formAction",
                        "/ui/upstreams/"
                                + (stored == null ? "new" : stored.settings().name() + "/edit"));
        return "upstreams/edit";
    }
}
