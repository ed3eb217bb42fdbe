package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.document.ConditionFormat;
import dev.toolgate.app.pages.Choice;
import dev.toolgate.app.pages.FieldErrors;
import dev.toolgate.app.pages.OneLine;
import dev.toolgate.app.pages.PatternForm;
import dev.toolgate.app.pages.Submitted;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.ParamPath;
import dev.toolgate.policy.ValueTest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One condition as it is edited. It holds the fields of every test, so that typing outlives a change of test. */
record ConditionForm(Lead lead, String param, Check check, String value, PatternForm pattern, String within) {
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
        return new ConditionForm(
                form.choice("lead", Lead.WHEN),
                form.text("param"),
                form.choice("check", Check.CONTAINS),
                form.text("value"),
                PatternForm.read(form.in("pattern")),
                form.text("within"));
    }

    static ConditionForm of(Condition condition) {
        if (condition instanceof Condition.CallsAbove rate) {
            return new ConditionForm(
                    Lead.of(rate.not(), false),
                    "",
                    Check.CALLS_ABOVE,
                    Long.toString(rate.count()),
                    NO_PATTERN,
                    ConditionFormat.writeWindow(rate.within()));
        }
        var on = (Condition.OnParam) condition;
        ValueTest test = on.test();
        if (test instanceof ValueTest.Contains contains)
            return of(on, Check.CONTAINS, OneLine.show(contains.text()), NO_PATTERN);
        if (test instanceof ValueTest.Equals equals) return of(on, Check.EQUALS, show(equals.expected()), NO_PATTERN);
        if (test instanceof ValueTest.Matches matches)
            return of(on, Check.MATCHES, "", PatternForm.of(matches.pattern()));
        if (test instanceof ValueTest.GreaterThan above)
            return of(on, Check.GREATER_THAN, above.limit().toString(), NO_PATTERN);
        if (test instanceof ValueTest.LessThan below)
            return of(on, Check.LESS_THAN, below.limit().toString(), NO_PATTERN);
        if (test instanceof ValueTest.Exists exists)
            return of(on, exists.expected() ? Check.PRESENT : Check.MISSING, "", NO_PATTERN);
        throw new IllegalStateException("the editor has no fields for " + test.getClass());
    }

    private static ConditionForm of(Condition.OnParam on, Check check, String value, PatternForm pattern) {
        return new ConditionForm(
                Lead.of(on.not(), on.every()), OneLine.show(on.param().text()), check, value, pattern, "");
    }

    @Nullable
    Condition toCondition(FieldErrors errors) {
        if (check.operand() == Check.Operand.TEXT && value.isEmpty()) errors.add("value", "Enter a value.");
        if (check.operand() == Check.Operand.PATTERN && pattern.isBlank())
            errors.add("pattern.names", "Enter a pattern.");
        return switch (check) {
            case CONTAINS -> onParam(errors, () -> new ValueTest.Contains(OneLine.read(value)));
            case EQUALS ->
                onParam(
                        errors,
                        () -> new ValueTest.Equals(requireNonNullElse(Json.tryRead(value), TextNode.valueOf(value))));
            case MATCHES -> onParam(errors, () -> new ValueTest.Matches(pattern.toPattern(errors.in("pattern"))));
            case GREATER_THAN -> onParam(errors, () -> new ValueTest.GreaterThan(new BigDecimal(value.strip())));
            case LESS_THAN -> onParam(errors, () -> new ValueTest.LessThan(new BigDecimal(value.strip())));
            case PRESENT, MISSING -> onParam(errors, () -> new ValueTest.Exists(check == Check.PRESENT));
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
                check.operand() == Check.Operand.RATE ? List.of(Lead.WHEN, Lead.UNLESS) : List.of(Lead.values()),
                Lead::words);
    }

    public List<Choice> checks() {
        return Choice.of(List.of(Check.values()), Check::words);
    }
}
