package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.document.RuleFormat;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Exemption;
import dev.toolgate.policy.Limits;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.check.Slip;
import dev.toolgate.policy.check.Slips;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * One rule as it is edited.
 *
 * @param except its exceptions, which are drafted from calls or imported, and here can only be removed
 */
record RuleForm(
        String id,
        Action action,
        CallsForm calls,
        String message,
        PatternForm agents,
        String until,
        String note,
        List<Exemption> except) {
    static RuleForm of(Rule rule) {
        Limits limits = rule.limits();
        return new RuleForm(
                rule.id(),
                rule.action(),
                CallsForm.of(rule.calls()),
                requireNonNullElse(rule.message(), ""),
                PatternForm.ofOptional(limits.agents()),
                Objects.toString(limits.until(), ""),
                requireNonNullElse(limits.note(), ""),
                rule.except());
    }

    static RuleForm read(Submitted form) {

        return new RuleForm(
                form.text("id").strip(),
                form.choice("action", Action.DENY),
                CallsForm.read(form),
                form.text("message"),
                PatternForm.read(form.in("agents")),
                form.text("until"),
                form.text("note"),
                form.list("except", exception -> RuleFormat.parseException(exception.text("json"))));
    }

    /** A rule with no id is given one when it is saved. */
    Rule toRule(FieldErrors errors) {
        return new Rule(
                id,
                calls.toFilter(errors),
                action,
                message.isBlank() ? null : message,
                new Limits(
                        agents.toPattern(errors.in("agents")),
                        until.isBlank() ? null : errors.read("until", () -> RuleFormat.readInstant(until)),
                        note.isBlank() ? null : note),
                except);
    }

    /** What cannot mean what was typed in one of its fields, such as {@code tool} or {@code when[0]}. */
    public List<String> slipsAt(String field) {
        List<Condition> conditions = new ArrayList<>();
        for (ConditionForm condition : calls.when()) {
            var errors = new FieldErrors();
            Condition read = condition.toCondition(errors);
            // One that is still being typed keeps its place.
            conditions.add(read == null || errors.any() ? new Condition.CallsAbove(0, Duration.ZERO, false) : read);
        }
        return Slips.in(toRule(new FieldErrors()).withConditions(conditions)).stream()
                .filter(slip -> slip.field().equals(field))
                .map(Slip::sentence)
                .toList();
    }

    /** What it could start from, while it says nothing yet. */
    public List<Choice> intents() {
        return calls.isBlank() ? Choice.of(List.of(Intent.values()), Intent::words) : List.of();
    }

    public boolean hasDetails() {
        return !calls.type().isBlank() || !agents.isBlank() || !(until + note).isBlank();
    }

    public String json(Exemption exception) {
        return RuleFormat.write(exception).toString();
    }

    public List<Choice> actions() {
        return Choice.of(
                List.of(Action.DENY, Action.ALLOW, Action.SHADOW, Action.ASK, Action.NEXT), RuleSentences::verb);
    }
}
