package dev.toolgate.app.document;

import dev.toolgate.call.ParamPath;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** LiteLLM's tool permission guardrails, where the first rule decides and a call must pass every guardrail. */
final class LiteLlmGuardrails {
    private static final List<Action> DECISIONS = List.of(Action.ALLOW, Action.DENY);
    private static final Pattern REGEX_SYNTAX = Pattern.compile("[\\\\^$.|?+()\\[\\]{}]");
    private static final Pattern STAR_AFTER_LITERAL = Pattern.compile("(?<!\\\\)[\\w-]\\*");

    private enum Disallowed {
        BLOCK,
        REWRITE
    }

    private enum Hook {
        PRE_CALL,
        POST_CALL,
        DURING_CALL,
        LOGGING_ONLY,
        PRE_MCP_CALL,
        DURING_MCP_CALL
    }

    private LiteLlmGuardrails() {}

    static List<Policy> read(Value list) {
        List<Policy> alone = list
                .distinct(
                        "guardrail name",
                        LiteLlmGuardrails::entry,
                        entry -> entry.map(Policy::name).orElse(""))
                .stream()
                .flatMap(Optional::stream)
                .toList();
        return IntStream.range(0, alone.size())
                .mapToObj(index -> followedBy(alone.size() - 1 - index, alone.get(index)))
                .toList();
    }

    static Policy readBareRules(Value list) {
        list.warn("these rules come without their guardrail, so they get LiteLLM's defaults: any other tool is denied,"
                + " and a denied call is an error");
        return new Policy(
                "tool-permission",
                Policy.Mode.ENFORCE,
                0,
                modelTraffic(),
                rules(list),
                Action.DENY,
                Policy.Definitions.KEEP,
                Policy.OnBlock.ERROR,
                null,
                List.of(),
                Set.of());
    }

    private static Optional<Policy> entry(Value entry) {
        return entry.foreignFields(fields -> {
            String name = fields.require("guardrail_name", Value::name, "");
            return fields.require(
                    "litellm_params",
                    value -> value.foreignFields(params -> guardrail(name, params)),
                    Optional.empty());
        });
    }

    private static Optional<Policy> guardrail(String name, Fields params) {
        String kind = params.require("guardrail", Value::name, "");
        if (!kind.equalsIgnoreCase("tool_permission")) {
            params.skipWhole(Value.quote(name) + " is skipped: its kind is " + Value.quote(kind)
                    + ", and only tool_permission is imported");
            return Optional.empty();
        }
        Boolean on = params.optional("default_on", Value::bool);
        if (on == null)
            params.warn("without default_on, LiteLLM runs " + Value.quote(name)
                    + " only for requests that name it; Toolgate enforces it on all");
        else if (!on) params.warn("default_on is false, so " + Value.quote(name) + " is imported switched off");
        List<Hook> hooks = params.get("mode", LiteLlmGuardrails::hooks, List.of());
        boolean rewrite = params.get("on_disallowed_action", value -> value.choice(Disallowed.class), Disallowed.BLOCK)
                == Disallowed.REWRITE;
        Policy.Definitions blocking =
                hooks.contains(Hook.PRE_CALL) ? Policy.Definitions.REJECT : Policy.Definitions.KEEP;
        return Optional.of(new Policy(
                name,
                on == null || on ? Policy.Mode.ENFORCE : Policy.Mode.OFF,
                0,
                modelTraffic(),
                params.get("rules", LiteLlmGuardrails::rules, List.of()),
                params.get("default_action", value -> value.choice(DECISIONS), Action.DENY),
                rewrite ? Policy.Definitions.STRIP : blocking,
                rewrite ? Policy.OnBlock.REWRITE : Policy.OnBlock.ERROR,
                params.optional(
                        "violation_message_template", value -> value.text().replaceAll("([{}])\\1", "$1")),
                List.of(),
                Set.of()));
    }

    private static List<Hook> hooks(Value mode) {
        List<Hook> hooks = mode.list(value -> value.choice(Hook.class));
        if (!hooks.contains(Hook.POST_CALL))
            mode.warn("without post_call, LiteLLM does not judge the calls in a model's reply; Toolgate does");
        return hooks;
    }

    private static AppliesTo modelTraffic() {
        return new AppliesTo(TextPattern.ANY, TextPattern.ANY, TextPattern.ANY, Surface.LLM);
    }

    /** Priority holds the order, since a guardrail that a later import adds would be the newest wherever it stood. */
    private static Policy followedBy(int others, Policy policy) {
        UnaryOperator<Action> handOn = action -> others > 0 && action == Action.ALLOW ? Action.NEXT : action;
        return new Policy(
                policy.name(),
                policy.mode(),
                others,
                policy.appliesTo(),
                policy.rules().stream()
                        .map(rule -> rule.withAction(handOn.apply(rule.action())))
                        .toList(),
                handOn.apply(policy.fallback()),
                policy.definitions(),
                policy.onBlock(),
                policy.message(),
                policy.tests(),
                Set.of());
    }

    private static List<Rule> rules(Value list) {
        Set<String> ids = new HashSet<>();
        return PolicyFormat.withIds(list.list(item -> item.foreignFields(fields -> {
            if (!fields.has("tool_name") && !fields.has("tool_type")) fields.fault("needs tool_name or tool_type");
            String id = fields.get("id", Value::name, "");
            boolean taken = !id.isEmpty() && !ids.add(id);
            if (taken) fields.warn("an earlier rule has the id " + Value.quote(id) + ", so this one gets another");
            return new Rule(
                    taken ? "" : id,
                    fields.has("tool_type")
                            ? fields.get("tool_name", LiteLlmGuardrails::toolName, TextPattern.ANY)
                            : fields.narrowing("tool_name", LiteLlmGuardrails::toolName, TextPattern.ANY),
                    fields.get("tool_type", LiteLlmGuardrails::regex, TextPattern.ANY),
                    fields.get("allowed_param_patterns", LiteLlmGuardrails::conditions, List.of()),
                    fields.require("decision", value -> value.choice(DECISIONS), Action.DENY));
        })));
    }

    private static TextPattern toolName(Value value) {
        String text = value.text();
        if (!REGEX_SYNTAX.matcher(text).find()) return new TextPattern(List.of(new Term(Term.Kind.GLOB, text, true)));
        if (STAR_AFTER_LITERAL.matcher(text).find())
            value.warn(
                    Value.quote(text) + " is a regex, where * repeats the character before it; write .* for any text");
        return regex(value);
    }

    private static TextPattern regex(Value value) {
        return new TextPattern(List.of(new Term(Term.Kind.REGEX, PythonRegex.respell(value.text()), true)));
    }

    private static List<Condition> conditions(Value patterns) {
        List<Condition> conditions = new ArrayList<>();
        patterns.entries().forEach((path, pattern) -> {
            Condition matches = pattern.read(value ->
                    new Condition.OnParam(new ParamPath(path), new ValueTest.Matches(regex(value), true), true, false));
            if (matches == null) return;
            conditions.add(matches);
            // Toolgate takes a lone value for a list of one, and LiteLLM does not.
            for (int list = path.indexOf("[]"); list >= 0; list = path.indexOf("[]", list + 1))
                conditions.add(new Condition.OnParam(
                        new ParamPath(path.substring(0, list) + "[0]"), new ValueTest.Exists(true), false, false));
        });
        return conditions;
    }
}
