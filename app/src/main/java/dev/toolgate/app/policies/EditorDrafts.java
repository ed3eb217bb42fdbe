package dev.toolgate.app.policies;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.ui.Model;

/** Lets other features take an unsaved policy from the editor, or open one in it. */
@Component
public class EditorDrafts {
    public static final String VIEW = "policies/edit";

    /** The policy in the editor's form. Null if it has a fault; {@link #VIEW} then shows the form with its errors. */
    public @Nullable Policy read(Map<String, String> fields, @Nullable StoredPolicy stored, long version, Model model) {
        PolicyForm form = PolicyForm.read(new Submitted(fields));
        var errors = new FieldErrors();
        Policy draft = form.toPolicy(errors);
        try {
            if (!errors.any()) return PolicyFormat.checked(draft);
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), PolicyForm::fieldAt);
        }
        PolicyPages.editor(model, stored, version, form, errors);
        return null;
    }

    /** Gives the view of a draft that is not saved yet: a new policy, or one in the place of what is stored. */
    public String open(@Nullable StoredPolicy stored, Policy draft, Model model) {
        return PolicyPages.editor(
                model.addAttribute("unsaved", true),
                stored,
                stored == null ? 0 : stored.version(),
                PolicyForm.of(draft),
                new FieldErrors());
    }

    /** The policy with those of its rules that are whole so far, each named by its number if it has no name. */
    public Policy readSoFar(Map<String, String> fields) {
        PolicyForm form = PolicyForm.read(new Submitted(fields));
        List<Rule> whole = new ArrayList<>();
        for (int i = 0; i < form.rules().size(); i++) {
            var errors = new FieldErrors();
            Rule rule = form.rules().get(i).toRule(errors);
            if (!errors.any()) whole.add(rule.id().isEmpty() ? rule.withId("Rule " + (i + 1)) : rule);
        }
        return form.toPolicy(new FieldErrors()).withRules(whole);
    }
}
