package dev.toolgate.app.policies;

import static java.util.stream.Collectors.toSet;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A description of calls as it is edited: a rule's own, or that of an earlier call. */
record CallsForm(PatternForm tool, PatternForm type, Set<ToolKind> kinds, List<ConditionForm> when) {
    static final CallsForm BLANK = read(Submitted.NOTHING);

    static CallsForm of(CallFilter calls) {
        boolean byDeed = !calls.kinds().isEmpty() || calls.when().stream().anyMatch(Condition.OnFact.class::isInstance);
        return new CallsForm(
                byDeed ? PatternForm.ofOptional(calls.tool()) : PatternForm.of(calls.tool()),
                PatternForm.ofOptional(calls.type()),
                calls.kinds(),
                calls.when().stream().map(ConditionForm::of).toList());
    }

    static CallsForm read(Submitted form) {
        return new CallsForm(
                PatternForm.read(form.in("tool")),
                PatternForm.read(form.in("type")),
                Stream.of(ToolKind.values())
                        .filter(kind -> form.checked("kinds." + kind))
                        .collect(toSet()),
                Stream.concat(
                                form.list("when", ConditionForm::read).stream(),
                                Stream.ofNullable(Intent.chosenIn(form)).map(Intent::condition))
                        .toList());
    }

    CallFilter toFilter(FieldErrors errors) {
        if (tool.isBlank() && kinds.isEmpty() && when.stream().allMatch(condition -> condition.fact() == null))
            errors.add("tool.names", "Choose what the call does, or name a tool: * for all of them.");
        return new CallFilter(
                tool.toPattern(errors.in("tool")),
                type.toPattern(errors.in("type")),
                kinds,
                errors.readEach("when", when, ConditionForm::toCondition));
    }

    boolean isBlank() {
        return tool.isBlank() && kinds.isEmpty() && when.isEmpty();
    }

    public List<Choice> kindChoices() {
        return Choice.of(List.of(ToolKind.values()), StoredText::of);
    }

    public boolean hasKind(Choice kind) {
        return kinds.contains(ToolKind.valueOf(kind.value()));
    }
}
