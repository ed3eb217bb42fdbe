package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.document.RuleFormat;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.CallFilter;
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
import java.util.Set;
import java.util.stream.Stream;

/**
 * One rule as it is edited.
 *
 * @param except its exceptions, which are drafted from calls or imported, and here can only be removed
 */
record RuleForm(
        String id,
        Action action,
        PatternForm tool,
        PatternForm type,
        Set<ToolKind> kinds,
        List<ConditionForm> when,
        String message,
        PatternForm agents,
        String until,
        String note,
        List<Exemption> except) {
    static RuleForm of(Rule rule) {
        Limits limits = rule.limits();
        boolean byDeed =
                !rule.calls().kinds().isEmpty() || rule.when().stream().anyMatch(Condition.OnFact.class::isInstance);
        return new RuleForm(
                rule.id(),
                rule.action(),
                byDeed ? PatternForm.ofOptional(rule.tool()) : PatternForm.of(rule.tool()),
                PatternForm.ofOptional(rule.type()),
                rule.calls().kinds(),
                rule.when().stream().map(ConditionForm::of).toList(),
                requireNonNullElse(rule.message(), ""),
                PatternForm.ofOptional(limits.agents()),
                Objects.toString(limits.until(), ""),
                requireNonNullElse(limits.note(), ""),
                rule.except());
    }

    static RuleForm read(Submitted form) {
        Intent intent = Intent.chosenIn(form);
        return new RuleForm(
                form.text("id").strip(),
                form.choice("action", Action.DENY),
                PatternForm.read(form.in("tool")),
                PatternForm.read(form.in("type")),
                Stream.of(ToolKind.values())
                        .filter(kind -> form.checked("kinds." + kind))
                        .collect(toSet()),
                Stream.concat(
                                form.list("when", ConditionForm::read).stream(),
                                Stream.ofNullable(intent).map(Intent::condition))
                        .toList(),
                form.text("message"),
                PatternForm.read(form.in("agents")),
                form.text("until"),
                form.text("note"),
                form.list("except", exception -> RuleFormat.parseException(exception.text("json"))));
    }

    /** A rule with no id is given one when it is saved. */
    Rule toRule(FieldErrors errors) {
        if (tool.isBlank() && kinds.isEmpty() && when.stream().allMatch(condition -> condition.fact() == null))
            errors.add("tool.names", "Choose what the call does, or name a tool: * for all of them.");
        return new Rule(
                id,
                new CallFilter(
                        tool.toPattern(errors.in("tool")),
                        type.toPattern(errors.in("type")),
                        kinds,
                        errors.readEach("when", when, ConditionForm::toCondition)),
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
        for (ConditionForm condition : when) {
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
        return tool.isBlank() && kinds.isEmpty() && when.isEmpty()
                ? Choice.of(List.of(Intent.values()), Intent::words)
                : List.of();
    }

    public boolean hasDetails() {
        return !type.isBlank() || !agents.isBlank() || !(until + note).isBlank();
    }

    public String json(Exemption exception) {
        return RuleFormat.write(exception).toString();
    }

    public List<Choice> kindChoices() {
        return Choice.of(List.of(ToolKind.values()), StoredText::of);
    }

    public boolean hasKind(Choice kind) {
        return kinds.contains(ToolKind.valueOf(kind.value()));
    }

    public List<Choice> actions() {
        return Choice.of(
                List.of(Action.DENY, Action.ALLOW, Action.SHADOW, Action.ASK, Action.NEXT), RuleSentences::verb);
    }
}
