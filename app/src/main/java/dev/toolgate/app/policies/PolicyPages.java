package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.FailedTestsException;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.check.Warning;
import java.security.Principal;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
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
@RequestMapping("/ui/policies")
class PolicyPages {
    private static final String TO_LIST = "redirect:/ui/policies";

    private final PolicyService policies;
    private final CurrentTenant tenant;
    private final LiveSnapshot snapshot;

    PolicyPages(PolicyService policies, CurrentTenant tenant, LiveSnapshot snapshot) {
        this.policies = policies;
        this.tenant = tenant;
        this.snapshot = snapshot;
    }

    @GetMapping
    String list(Model model) {
        model.addAttribute("policies", policies.list(tenant.name()))
                .addAttribute(
                        "warnings",
                        policies.warnings(tenant.name()).stream().collect(Collectors.groupingBy(Warning::policy)))
                .addAttribute("modes", Policy.Mode.values())
                .addAttribute(
                        "allowedByDefault",
                        snapshot.get()
                                .tenant(tenant.name())
                                .evaluator()
                                .defaults()
                                .llm()
                                .letsThrough());
        return "policies/list";
    }

    @GetMapping("/new")
    String blank(Model model) {
        return editor(model, null, 0, PolicyForm.blank(), new FieldErrors());
    }

    @GetMapping("/{id:\\d+}")
    String edit(@PathVariable long id, Model model) {
        StoredPolicy stored = policies.get(tenant.name(), id);
        return editor(model, stored, stored.version(), PolicyForm.of(stored.policy()), new FieldErrors());
    }

    /**
     * Saves, or redraws the form with what was typed.
     *
     * @param overwrite the version that the operator has seen and chosen to replace
     */
    @PostMapping({"/new", "/{id:\\d+}"})
    String save(
            @PathVariable(required = false) @Nullable Long id,
            @RequestParam long version,
            @RequestParam(required = false) @Nullable Long overwrite,
            @RequestParam Map<String, String> fields,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        var submitted = new Submitted(fields);
        PolicyForm form = PolicyForm.read(submitted);
        var errors = new FieldErrors();
        StoredPolicy stored = policies.list(tenant.name()).stream()
                .filter(one -> Objects.equals(id, one.id()))
                .findAny()
                .orElse(null);
        if (id != null && stored == null) {
            errors.refuse("Someone deleted this policy while you were editing it. Save again to create it anew.");
        }
        if (submitted.isEdit()) return editor(model, stored, version, form, errors);

        Policy draft = form.toPolicy(errors);
        if (errors.any()) return editor(model, stored, version, form, errors);
        try {
            if (stored == null) policies.create(operator.getName(), tenant.name(), draft);
            else
                policies.update(
                        operator.getName(), tenant.name(), stored.id(), requireNonNullElse(overwrite, version), draft);
            Flash.saved(
                    redirect,
                    "Saved " + draft.name() + ". It holds from the next request.",
                    policies.warningsAbout(tenant.name(), draft.name()));
            return stored == null && draft.mode() == Policy.Mode.SHADOW ? "redirect:/ui/shadow" : TO_LIST;
        } catch (FailedTestsException e) {
            errors.addAll(e.faults(), path -> null);
            e.failures().stream()
                    .filter(failure -> failure.policy().name().equals(draft.name()))
                    .forEach(failure ->
                            errors.add("tests[" + failure.index() + "]", "This test " + failure.outcome() + "."));
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), PolicyForm::fieldAt);
        } catch (StaleEditException e) {
            errors.refuse("Someone else changed this policy while you were editing it. What you typed is kept below.");
            stored = e.current();
            model.addAttribute("stale", true);
        }
        return editor(model, stored, version, form, errors);
    }

    @PostMapping("/{id}/mode")
    String switchMode(
            @PathVariable long id, @RequestParam Policy.Mode mode, Principal operator, RedirectAttributes redirect) {
        String name = policies.setMode(operator.getName(), tenant.name(), id, mode)
                .policy()
                .name();
        Flash.success(
                redirect,
                name
                        + switch (mode) {
                            case ENFORCE -> " is now enforced.";
                            case SHADOW -> " is now in shadow mode: it records what it would block.";
                            case OFF -> " is now off.";
                        });
        return TO_LIST;
    }

    @PostMapping("/{id}/delete")
    String delete(@PathVariable long id, Principal operator, RedirectAttributes redirect) {
        Flash.success(
                redirect,
                "Deleted "
                        + policies.delete(operator.getName(), tenant.name(), id)
                                .policy()
                                .name() + ".");
        return TO_LIST;
    }

    static String editor(
            Model model, @Nullable StoredPolicy stored, long version, PolicyForm form, FieldErrors errors) {
        model.addAttribute("stored", stored)
                .addAttribute("version", version)
                .addAttribute("form", form)
                .addAttribute("errors", errors)
                .addAttribute("modes", Policy.Mode.values())
                .addAttribute("formAction", "/ui/policies/" + (stored == null ? "new" : stored.id()));
        return "policies/edit";
    }
}
