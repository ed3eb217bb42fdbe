package dev.toolgate.app.policies;

import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Rule;
import java.util.List;

/** One rule as it is edited. */
record RuleForm(String id, Action action, PatternForm tool, PatternForm type, List<ConditionForm> when) {
    static RuleForm of(Rule rule) {
        return new RuleForm(
                rule.id(),
                rule.action(),
                PatternForm.of(rule.tool()),
                PatternForm.ofOptional(rule.type()),
                rule.when().stream().map(ConditionForm::of).toList());
    }

    static RuleForm read(Submitted form) {
        return new RuleForm(
                form.text("id").strip(),
                form.choice("action", Action.DENY),
                PatternForm.read(form.in("tool")),
                PatternForm.read(form.in("type")),
                form.list("when", ConditionForm::read));
    }

    /** A rule with no id is given one when it is saved. */
    Rule toRule(FieldErrors errors) {
        if (tool.isBlank()) errors.add("tool.names", "Name a tool, or * for all of them.");
        return new Rule(
                id,
                tool.toPattern(errors.in("tool")),
                type.toPattern(errors.in("type")),
                errors.readEach("when", when, ConditionForm::toCondition),
                action);
    }

    public List<Choice> actions() {
        return Choice.of(
                List.of(Action.DENY, Action.ALLOW, Action.SHADOW, Action.ASK, Action.NEXT), RuleSentences::verb);
    }
}
