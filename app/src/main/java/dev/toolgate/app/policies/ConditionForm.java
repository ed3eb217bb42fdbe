package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.document.ConditionFormat;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.OneLine;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.ParamPath;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.ValueTest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One condition as it is edited. It holds the fields of every test, so that typing outlives a change of test. */
record ConditionForm(
        Lead lead,
        String param,
        ConditionKind check,
        String value,
        PatternForm pattern,
        String within,
        List<Choice> kinds) {
    /** The opening words, which stand for {@code not} and {@code every}. */
    enum Lead {
        WHEN,
        UNLESS,
        WHEN_EVERY,
        UNLESS_EVERY;

        static Lead of(boolean not, boolean every) {
            if (every) return not ? UNLESS_EVERY : WHEN_EVERY;
            return not ? UNLESS : WHEN;
        }

        boolean not() {
            return this == UNLESS || this == UNLESS_EVERY;
        }

        boolean every() {
            return this == WHEN_EVERY || this == UNLESS_EVERY;
        }

        String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    private static final PatternForm NO_PATTERN = PatternForm.read(Submitted.NOTHING);

    static ConditionForm read(Submitted form) {
        ConditionKind check = form.choice("check", ConditionKind.CONTAINS);
        // A guard that has just been chosen has had no boxes yet, and starts with every kind.
        boolean offered = form.text("kindsOf").equals(check.name());
        return new ConditionForm(
                form.choice("lead", Lead.WHEN),
                form.text("param"),
                check,
                form.text("value"),
                PatternForm.read(form.in("pattern")),
                form.text("within"),
                GuardKinds.of(check).stream()
                        .filter(kind -> !offered || form.checked("kinds." + kind.value()))
                        .toList());
    }

    static ConditionForm of(Condition condition) {
        if (condition instanceof Condition.CallsAbove rate) {
            return new ConditionForm(
                    Lead.of(rate.not(), false),
                    "",
                    ConditionKind.CALLS_ABOVE,
                    Long.toString(rate.count()),
                    NO_PATTERN,
                    ConditionFormat.writeWindow(rate.within()),
                    List.of());
        }
        var on = (Condition.OnParam) condition;
        ValueTest test = on.test();
        if (test instanceof ValueTest.Contains contains)
            return of(on, ConditionKind.CONTAINS, OneLine.show(contains.text()), NO_PATTERN);
        if (test instanceof ValueTest.Equals equals)
            return of(on, ConditionKind.EQUALS, show(equals.expected()), NO_PATTERN);
        if (test instanceof ValueTest.Matches matches)
            return of(on, ConditionKind.MATCHES, "", PatternForm.of(matches.pattern()));
        if (test instanceof ValueTest.GreaterThan above)
            return of(on, ConditionKind.GREATER_THAN, above.limit().toString(), NO_PATTERN);
        if (test instanceof ValueTest.LessThan below)
            return of(on, ConditionKind.LESS_THAN, below.limit().toString(), NO_PATTERN);
        if (test instanceof ValueTest.Exists exists)
            return of(on, exists.expected() ? ConditionKind.PRESENT : ConditionKind.MISSING, "", NO_PATTERN);
        if (test instanceof ValueTest.DangerousCommand guard)
            return of(on, ConditionKind.DANGEROUS_COMMAND, guard.kinds());
        if (test instanceof ValueTest.Sensitive guard) return of(on, ConditionKind.SENSITIVE, guard.kinds());
        if (test instanceof ValueTest.PathOutside guard)
            return of(on, ConditionKind.PATH_OUTSIDE, showRoots(guard.roots()), NO_PATTERN);
        throw new IllegalStateException("the editor has no fields for " + test.getClass());
    }

    private static ConditionForm of(Condition.OnParam on, ConditionKind check, String value, PatternForm pattern) {
        return new ConditionForm(
                Lead.of(on.not(), on.every()), OneLine.show(on.param().text()), check, value, pattern, "", List.of());
    }

    private static ConditionForm of(Condition.OnParam on, ConditionKind check, Set<? extends Enum<?>> chosen) {
        List<Choice> kinds = GuardKinds.of(check).stream()
                .filter(kind -> chosen.stream().anyMatch(one -> one.name().equals(kind.value())))
                .toList();
        return new ConditionForm(
                Lead.of(on.not(), on.every()), OneLine.show(on.param().text()), check, "", NO_PATTERN, "", kinds);
    }

    @Nullable
    Condition toCondition(FieldErrors errors) {
        if (check.operand() == ConditionKind.Operand.TEXT && value.isEmpty()) errors.add("value", "Enter a value.");
        if (check.operand() == ConditionKind.Operand.PATTERN && pattern.isBlank())
            errors.add("pattern.names", "Enter a pattern.");
        if (check.operand() == ConditionKind.Operand.ROOTS && roots().isEmpty()) errors.add("value", "Enter a folder.");
        if (check.operand() == ConditionKind.Operand.KINDS && kinds.isEmpty()) {
            errors.add("kinds", "Choose at least one kind.");
            return null;
        }
        return switch (check) {
            case DANGEROUS_COMMAND -> onParam(errors, () -> new ValueTest.DangerousCommand(chosen(CommandKind.class)));
            case PATH_OUTSIDE -> onParam(errors, () -> new ValueTest.PathOutside(roots()));
            case SENSITIVE -> onParam(errors, () -> new ValueTest.Sensitive(chosen(SensitiveKind.class)));
            case CONTAINS -> onParam(errors, () -> new ValueTest.Contains(OneLine.read(value)));
            case EQUALS ->
                onParam(
                        errors,
                        () -> new ValueTest.Equals(requireNonNullElse(Json.tryRead(value), TextNode.valueOf(value))));
            case MATCHES -> onParam(errors, () -> new ValueTest.Matches(pattern.toPattern(errors.in("pattern"))));
            case GREATER_THAN -> onParam(errors, () -> new ValueTest.GreaterThan(new BigDecimal(value.strip())));
            case LESS_THAN -> onParam(errors, () -> new ValueTest.LessThan(new BigDecimal(value.strip())));
            case PRESENT, MISSING -> onParam(errors, () -> new ValueTest.Exists(check == ConditionKind.PRESENT));
            case CALLS_ABOVE -> rate(errors);
        };
    }

    private @Nullable Condition onParam(FieldErrors errors, Supplier<ValueTest> reader) {
        if (param.isBlank()) errors.add("param", "Name an argument, or * for any.");
        ParamPath path = errors.read("param", () -> new ParamPath(OneLine.read(param.strip())));
        ValueTest test = errors.read("value", reader);
        return path == null || test == null ? null : new Condition.OnParam(path, test, lead.every(), lead.not());
    }

    private @Nullable Condition rate(FieldErrors errors) {
        Long count = errors.read("value", () -> Long.valueOf(value.strip()));
        Duration window = errors.read("within", () -> ConditionFormat.readWindow(within));
        return count == null || window == null ? null : new Condition.CallsAbove(count, window, lead.not());
    }

    private <E extends Enum<E>> Set<E> chosen(Class<E> type) {
        return EnumSet.copyOf(
                kinds.stream().map(kind -> Enum.valueOf(type, kind.value())).toList());
    }

    List<String> roots() {
        return readRoots(value);
    }

    /** Folders are separated by commas, or given as a JSON list where that would misread one. */
    private static List<String> readRoots(String text) {
        JsonNode list = Json.tryRead(text);
        if (list != null && list.isArray())
            return list.valueStream().map(JsonNode::asText).toList();
        return Stream.of(text.split("[,\\p{Cntrl}]"))
                .map(String::strip)
                .filter(root -> !root.isEmpty())
                .toList();
    }

    private static String showRoots(List<String> roots) {
        String plain = String.join(", ", roots);
        return readRoots(plain).equals(roots)
                ? plain
                : Json.array()
                        .addAll(roots.stream().map(TextNode::valueOf).toList())
                        .toString();
    }

    /** Text goes without quotes unless it would then be read as another JSON value. */
    private static String show(JsonNode expected) {
        String text = expected.asText();
        boolean plain = expected.isTextual()
                && Json.tryRead(text) == null
                && OneLine.show(text).equals(text);
        return plain ? text : expected.toString();
    }

    public List<Choice> leads() {
        return Choice.of(
                check.operand() == ConditionKind.Operand.RATE
                        ? List.of(Lead.WHEN, Lead.UNLESS)
                        : List.of(Lead.values()),
                Lead::words);
    }

    public List<Choice> offeredKinds() {
        return GuardKinds.of(check);
    }

    public List<Choice> checks() {
        return Choice.of(List.of(ConditionKind.values()), ConditionKind::words);
    }
}
