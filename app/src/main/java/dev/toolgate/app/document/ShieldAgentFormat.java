package dev.toolgate.app.document;

import dev.toolgate.call.ParamPath;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** ShieldAgent's policies: one JSON object, or a list of them. */
public final class ShieldAgentFormat {
    private static final List<Action> ACTIONS = List.of(Action.ALLOW, Action.DENY, Action.SHADOW);

    private ShieldAgentFormat() {}

    /** Throws {@link InvalidDocumentException}, also for a document in any other format. */
    public static Documents.Reading parse(byte[] bytes) {
        return Documents.parse(bytes, ShieldAgentFormat::read);
    }

    /** A pattern for this one name, whatever characters it holds. */
    public static TextPattern exactly(String name) {
        return new TextPattern(List.of(
                name.contains("*")
                        ? new Term(Term.Kind.REGEX, name.replaceAll("[\\p{Punct}&&[^_-]]", "\\\\$0"), true)
                        : new Term(Term.Kind.GLOB, name, true)));
    }

    static boolean recognises(Value root) {
        return root.mentions(List.of("toolName", "tenantId", "agentId"));
    }

    static Documents.Reading read(Value root) {
        List<ShieldAgentRule> rules = root.list(item -> item.foreignFields(fields -> new ShieldAgentRule(
                item.line(),
                fields.optional("tenantId", Value::name),
                fields.optional("agentId", Value::name),
                new Rule(
                        "",
                        fields.require("toolName", ShieldAgentFormat::tool, TextPattern.ANY),
                        TextPattern.ANY,
                        fields.get("conditions", value -> value.list(ShieldAgentFormat::condition), List.of()),
                        fields.require("action", value -> value.choice(ACTIONS), Action.DENY)))));
        return new Documents.Reading(
                new Document(List.of(), null, List.of(), null),
                rules,
                root.findings().warnings(),
                root.findings().lines(),
                false);
    }

    private static TextPattern tool(Value value) {
        String name = value.name();
        if (name.equals("*")) return TextPattern.ANY;
        if (name.contains("*"))
            value.warn(Value.quote(name) + " matches only that very name: * is a wildcard only by itself");
        return exactly(name);
    }

    private static Condition condition(Value condition) {
        return condition.fields(fields -> {
            String type = fields.require("type", Value::name, "");
            return switch (type.toLowerCase(Locale.ROOT)) {
                case "param_contains" -> onParam(fields, "value", value -> new ValueTest.Contains(value.text()));
                case "param_matches_pattern" ->
                    onParam(
                            fields,
                            "pattern",
                            value -> new ValueTest.Matches(
                                    new TextPattern(List.of(new Term(Term.Kind.SEARCH, value.text(), true)))));
                case "param_contains_pii" ->
                    new Condition.OnParam(
                            fields.get("param", value -> new ParamPath(value.text()), new ParamPath("*")),
                            new Guard.Sensitive(EnumSet.allOf(SensitiveKind.class)),
                            false,
                            false);
                case "session_call_count_above" ->
                    new Condition.CallsAbove(
                            fields.require("threshold", value -> value.whole(0, Integer.MAX_VALUE), 0L),
                            fields.require("window", ShieldAgentFormat::window, Duration.ZERO),
                            false);
                default ->
                    throw new IllegalArgumentException(
                            (type.isEmpty()
                                            ? "needs a type"
                                            : "the condition " + Value.quote(type) + " is not supported")
                                    + "; the types are param_contains, param_matches_pattern, param_contains_pii and session_call_count_above");
            };
        });
    }

    private static Condition onParam(Fields fields, String key, Function<Value, ValueTest> test) {
        return new Condition.OnParam(
                fields.require("param", value -> new ParamPath(value.text()), new ParamPath("*")),
                fields.require(key, test, new ValueTest.Exists(true)),
                false,
                false);
    }

    private static Duration window(Value value) {
        if (!value.text().matches("\\d+")) return ConditionFormat.readWindow(value.text());
        value.warn("has no unit, so it is read as seconds");
        return ConditionFormat.readWindow(value.text() + "s");
    }
}
