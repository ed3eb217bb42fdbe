package dev.toolgate.app.verifier;

import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.app.launch.VerifierFlags;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import java.security.Principal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The settings form. Its fields are named as the document's keys. */
@Controller
@RequestMapping("/ui/verifier/settings")
class VerifierSettingsPages {
    private static final Map<String, List<Choice>> CHOICES = Map.of(
            "mode",
                    List.of(
                            new Choice("enforce", "Enforce: hold the reply, and steer"),
                            new Choice("shadow", "Shadow: only record the verdict")),
            "verify_tool_turns", List.of(new Choice("false", "Skip them"), new Choice("true", "Check them too")),
            "verify_on_loop", List.of(new Choice("false", "Keep to the schedule"), new Choice("true", "Check at once")),
            "keep_text", List.of(new Choice("true", "Keep it"), new Choice("false", "Keep only verdicts and figures")));

    private final VerifierConfiguration configuration;
    private final Changes changes;
    private final CurrentTenant tenant;

    VerifierSettingsPages(VerifierConfiguration configuration, Changes changes, CurrentTenant tenant) {
        this.configuration = configuration;
        this.changes = changes;
        this.tenant = tenant;
    }

    @GetMapping
    String page(Model model) {
        return form(storedTexts(), new FieldErrors(), model);
    }

    /** @param seen the stored settings that the form was drawn from, so that a save undoes nobody else's unawares */
    @PostMapping
    String save(
            @RequestParam Map<String, String> fields,
            @RequestParam int seen,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        var submitted = new Submitted(fields);
        var errors = new FieldErrors();
        Map<String, String> typed = new LinkedHashMap<>();
        VerifierFormat.KEYS.stream()
                .filter(key -> !configuration.overrides().containsKey(key))
                .forEach(key -> typed.put(key, submitted.text(key)));
        try {
            var saved = changes.apply(operator.getName(), tenant.name(), change -> {
                Map<String, String> texts = storedTexts();
                if (texts.toString().hashCode() != seen) return false;
                texts.putAll(typed);
                configuration.store(change, VerifierFormat.fromTexts(texts));
                return true;
            });
            if (saved.value()) {
                Flash.saved(redirect, "Saved. The settings hold from the next turn.", saved.warnings());
                return "redirect:/ui/verifier/settings";
            }
            errors.refuse(
                    "Someone else has changed these settings. Reload to see theirs, or save again to replace them.");
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), key -> key);
        }
        return form(typed, errors, model);
    }

    private Map<String, String> storedTexts() {
        return VerifierFormat.texts(configuration.stored(tenant.name()));
    }

    private String form(Map<String, String> texts, FieldErrors errors, Model model) {
        Map<String, String> flags = new HashMap<>();
        configuration.overrides().keySet().forEach(key -> flags.put(key, VerifierFlags.flagOf(key)));
        texts.putAll(configuration.overrides());
        model.addAttribute("texts", texts)
                .addAttribute("flags", flags)
                .addAttribute("choices", CHOICES)
                .addAttribute("errors", errors)
                .addAttribute("seen", storedTexts().toString().hashCode());
        return "verifier/settings";
    }
}
