package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.document.ConditionFormat;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CommaList;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.OneLine;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.Fact;
import dev.toolgate.call.ParamPath;
import dev.toolgate.guard.path.PathPatterns;
import dev.toolgate.guard.path.SparedFolders;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.StartsWith;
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
        @Nullable Fact fact,
        String argument,
        ConditionKind check,
        String value,
        PatternForm pattern,
        String within,
        List<Choice> kinds,
        CallsForm earlier,
        CallsForm clearing) {
    ConditionForm(
            Lead lead,
            @Nullable Fact fact,
            String argument,
            ConditionKind check,
            String value,
            PatternForm pattern,
            String within,
            List<Choice> kinds) {
        this(lead, fact, argument, check, value, pattern, within, kinds, CallsForm.BLANK, CallsForm.BLANK);
    }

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

    private static final String PAST = "PAST";
    private static final PatternForm NO_PATTERN = PatternForm.read(Submitted.NOTHING);

    static ConditionForm read(Submitted form) {
        // What came earlier is offered among the subjects, where people look for it.
        boolean past = form.text("fact").equals(PAST);
        Fact fact = past || form.text("fact").isEmpty() ? null : form.choice("fact", Fact.COMMANDS);
        ConditionKind check = past ? ConditionKind.AFTER : form.choice("check", ConditionKind.CONTAINS);
        boolean turned = form.checked("factWas") && !form.text("factWas").equals(form.text("fact"));
        if (turned
                && (check == ConditionKind.CONTAINS
                        || !ConditionKind.offeredFor(fact).contains(check)))
            check = ConditionKind.offeredFor(fact).get(0);
        // A guard that has just been chosen has had no boxes yet, and starts with every kind.
        boolean offered = form.text("kindsOf").equals(check.name());
        return new ConditionForm(
                form.choice("lead", Lead.WHEN),
                fact,
                form.text("param"),
                check,
                check == ConditionKind.DANGEROUS_COMMAND && !offered ? "" : form.text("value"),
                PatternForm.read(form.in("pattern")),
                form.text("within"),
                GuardKinds.of(check).stream()
                        .filter(kind -> !offered || form.checked("kinds." + kind.value()))
                        .toList(),
                check == ConditionKind.AFTER ? CallsForm.read(form.in("earlier")) : CallsForm.BLANK,
                check == ConditionKind.AFTER ? CallsForm.read(form.in("clearing")) : CallsForm.BLANK);
    }

    static ConditionForm of(Condition condition) {
        if (condition instanceof Condition.CallsAbove rate) {
            return new ConditionForm(
                    Lead.of(rate.not(), false),
                    null,
                    "",
                    ConditionKind.CALLS_ABOVE,
                    Long.toString(rate.count()),
                    NO_PATTERN,
                    ConditionFormat.writeWindow(rate.within()),
                    List.of());
        }
        if (condition instanceof Condition.After after)
            return new ConditionForm(
                    Lead.of(after.not(), false),
                    null,
                    "",
                    ConditionKind.AFTER,
                    "",
                    NO_PATTERN,
                    "",
                    List.of(),
                    CallsForm.of(after.earlier()),
                    after.clearedBy() == null ? CallsForm.BLANK : CallsForm.of(after.clearedBy()));
        if (condition instanceof Condition.ArgumentsAre exact)
            return new ConditionForm(
                    Lead.of(exact.not(), false),
                    null,
                    "",
                    ConditionKind.ARGUMENTS_ARE,
                    exact.expected().toString(),
                    NO_PATTERN,
                    "",
                    List.of());
        var on = (Condition.OnValues) condition;
        ValueTest test = on.test();
        if (test instanceof ValueTest.Contains contains)
            return of(on, ConditionKind.CONTAINS, OneLine.show(contains.text()), NO_PATTERN);
        if (test instanceof ValueTest.Equals equals)
            return of(on, ConditionKind.EQUALS, show(equals.expected()), NO_PATTERN);
        if (test instanceof ValueTest.Matches matches)
            return of(
                    on,
                    matches.asPython() ? ConditionKind.MATCHES_AS_PYTHON : ConditionKind.MATCHES,
                    "",
                    PatternForm.of(matches.pattern()));
        if (test instanceof ValueTest.GreaterThan above)
            return of(on, ConditionKind.GREATER_THAN, above.limit().toString(), NO_PATTERN);
        if (test instanceof ValueTest.LessThan below)
            return of(on, ConditionKind.LESS_THAN, below.limit().toString(), NO_PATTERN);
        if (test instanceof ValueTest.Exists exists)
            return of(on, exists.expected() ? ConditionKind.PRESENT : ConditionKind.MISSING, "", NO_PATTERN);
        if (test instanceof Guard.DangerousCommand guard)
            return of(
                    on,
                    ConditionKind.DANGEROUS_COMMAND,
                    CommaList.show(guard.spared().written()),
                    guard.kinds());
        if (test instanceof StartsWith starts)
            return of(on, ConditionKind.STARTS_WITH, CommaList.show(starts.phrases()), NO_PATTERN);
        if (test instanceof Guard.PathMatches paths)
            return of(
                    on,
                    ConditionKind.PATH_MATCHES,
                    CommaList.show(paths.patterns().written()),
                    NO_PATTERN);
        if (test instanceof Guard.SecretFile) return of(on, ConditionKind.SECRET_FILE, "", NO_PATTERN);
        if (test instanceof Guard.ReadOnly) return of(on, ConditionKind.READ_ONLY, "", NO_PATTERN);
        if (test instanceof Guard.Sensitive guard) return of(on, ConditionKind.SENSITIVE, "", guard.kinds());
        if (test instanceof Guard.PathOutside guard)
            return of(
                    on, ConditionKind.PATH_OUTSIDE, CommaList.show(guard.roots().written()), NO_PATTERN);
        throw new IllegalStateException("the editor has no fields for " + test.getClass());
    }

    private static ConditionForm of(Condition.OnValues on, ConditionKind check, String value, PatternForm pattern) {
        return of(on, check, value, pattern, List.of());
    }

    private static ConditionForm of(
            Condition.OnValues on, ConditionKind check, String value, Set<? extends Enum<?>> chosen) {
        return of(
                on,
                check,
                value,
                NO_PATTERN,
                GuardKinds.of(check).stream()
                        .filter(kind ->
                                chosen.stream().anyMatch(one -> one.name().equals(kind.value())))
                        .toList());
    }

    private static ConditionForm of(
            Condition.OnValues on, ConditionKind check, String value, PatternForm pattern, List<Choice> kinds) {
        Fact fact = on instanceof Condition.OnFact onFact ? onFact.fact() : null;
        return new ConditionForm(
                Lead.of(on.not(), on.every()),
                fact,
                fact == null ? OneLine.show(on.subject().toString()) : "",
                check,
                value,
                pattern,
                "",
                kinds);
    }

    @Nullable
    Condition toCondition(FieldErrors errors) {
        if (check.operand() == ConditionKind.Operand.TEXT && value.isEmpty()) errors.add("value", "Enter a value.");
        if (check.operand() == ConditionKind.Operand.PATTERN && pattern.isBlank())
            errors.add("pattern.names", "Enter a pattern.");
        if (check.operand() == ConditionKind.Operand.LIST && items().isEmpty())
            errors.add("value", check == ConditionKind.PATH_OUTSIDE ? "Enter a folder." : "Enter a value.");
        if (check.operand() == ConditionKind.Operand.KINDS && kinds.isEmpty()) {
            errors.add("kinds", "Choose at least one kind.");
            return null;
        }
        return switch (check) {
            case DANGEROUS_COMMAND ->
                onValues(
                        errors,
                        () -> new Guard.DangerousCommand(chosen(CommandKind.class), new SparedFolders(items())));
            case STARTS_WITH -> onValues(errors, () -> new StartsWith(items()));
            case PATH_MATCHES -> onValues(errors, () -> new Guard.PathMatches(new PathPatterns(items())));
            case SECRET_FILE -> onValues(errors, Guard.SecretFile::new);
            case READ_ONLY -> onValues(errors, Guard.ReadOnly::new);
            case PATH_OUTSIDE -> onValues(errors, () -> new Guard.PathOutside(items()));
            case SENSITIVE -> onValues(errors, () -> new Guard.Sensitive(chosen(SensitiveKind.class)));
            case CONTAINS -> onValues(errors, () -> new ValueTest.Contains(OneLine.read(value)));
            case EQUALS ->
                onValues(
                        errors,
                        () -> new ValueTest.Equals(requireNonNullElse(Json.tryRead(value), TextNode.valueOf(value))));
            case MATCHES, MATCHES_AS_PYTHON ->
                onValues(
                        errors,
                        () -> new ValueTest.Matches(
                                pattern.toPattern(errors.in("pattern")), check == ConditionKind.MATCHES_AS_PYTHON));
            case GREATER_THAN -> onValues(errors, () -> new ValueTest.GreaterThan(new BigDecimal(value.strip())));
            case LESS_THAN -> onValues(errors, () -> new ValueTest.LessThan(new BigDecimal(value.strip())));
            case PRESENT, MISSING -> onValues(errors, () -> new ValueTest.Exists(check == ConditionKind.PRESENT));
            case CALLS_ABOVE -> rate(errors);
            case AFTER ->
                ConditionFormat.after(
                        earlier.toFilter(errors.in("earlier")),
                        clearing.isBlank() ? null : clearing.toFilter(errors.in("clearing")),
                        lead.not());
            case ARGUMENTS_ARE ->
                errors.read(
                        "value",
                        () -> new Condition.ArgumentsAre(ConditionFormat.arguments(Json.tryRead(value)), lead.not()));
        };
    }

    private @Nullable Condition onValues(FieldErrors errors, Supplier<ValueTest> reader) {
        ValueTest test = errors.read("value", reader);
        if (fact != null) return test == null ? null : new Condition.OnFact(fact, test, lead.every(), lead.not());
        if (argument.isBlank()) errors.add("param", "Name an argument, or * for any.");
        ParamPath path = errors.read("param", () -> new ParamPath(OneLine.read(argument.strip())));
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

    List<String> items() {
        return CommaList.read(value);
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
        return Choice.of(check.hasSubject() ? List.of(Lead.values()) : List.of(Lead.WHEN, Lead.UNLESS), Lead::words);
    }

    public List<Choice> offeredKinds() {
        return GuardKinds.of(check);
    }

    /** The choices of what a condition is about.
     *
     * @param nested whether it describes an earlier call, of which nothing but itself is known */
    public List<Choice> checks(boolean nested) {
        return Choice.of(
                Stream.concat(ConditionKind.offeredFor(fact).stream(), Stream.of(check))
                        .distinct()
                        .filter(kind -> !nested || (kind != ConditionKind.AFTER && kind != ConditionKind.CALLS_ABOVE))
                        .toList(),
                ConditionKind::words);
    }

    public List<Choice> subjects(boolean nested) {
        return Stream.concat(
                        Choice.of(List.of(Fact.values()), each -> "a " + RuleSentences.noun(each)).stream(),
                        Stream.of(new Choice("", "an argument"), new Choice(PAST, "an earlier call"))
                                .limit(nested ? 1 : 2))
                .toList();
    }
}
