package dev.toolgate.app.document;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One policy, as it stands in a document, in the database and in the admin API. */
public final class PolicyFormat {
    private static final List<Action> FALLBACKS = List.of(Action.NEXT, Action.ALLOW, Action.DENY);

    /** What {@code mask_results: true} means. */
    private static final Set<SensitiveKind> KEYS = Set.of(SensitiveKind.API_KEY, SensitiveKind.PRIVATE_KEY);

    private enum Surfaces {
        ANY,
        LLM,
        MCP
    }

    private PolicyFormat() {}

    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static Policy parse(byte[] bytes) {
        return Documents.parse(bytes, PolicyFormat::read);
    }

    /** The policy as it would be stored, with an id for each rule that had an empty one. Throws {@link InvalidDocumentException}. */
    public static Policy checked(Policy policy) {
        return Value.readAll(JsonTree.of(write(policy)), new DocumentFindings(), PolicyFormat::read);
    }

    public static String toYaml(Policy policy) {
        return YamlWriter.write(write(policy));
    }

    /** Leaves out what is at its default, but for the mode. */
    public static ObjectNode write(Policy policy) {
        ObjectNode json = Json.object().put("name", policy.name()).put("mode", Value.word(policy.mode()));
        if (policy.priority() != 0) json.put("priority", policy.priority());
        if (!policy.appliesTo().equals(AppliesTo.EVERYTHING))
            writeAppliesTo(policy.appliesTo(), json.putObject("applies_to"));
        ArrayNode rules = json.putArray("rules");
        policy.rules().forEach(rule -> rules.add(RuleFormat.write(rule)));
        if (policy.fallback() != Action.NEXT) json.put("default", Value.word(policy.fallback()));
        if (policy.definitions() != Policy.Definitions.STRIP) json.put("definitions", Value.word(policy.definitions()));
        if (policy.onBlock() != Policy.OnBlock.REWRITE) json.put("on_block", Value.word(policy.onBlock()));
        if (policy.message() != null) json.put("message", policy.message());
        if (!policy.maskResults().isEmpty())
            json.set("mask_results", ConditionFormat.writeKinds(policy.maskResults(), SensitiveKind.class, KEYS));
        policy.tests()
                .forEach(test -> writeTest(test, json.withArrayProperty("tests").addObject()));
        return json;
    }

    static Policy read(Value policy) {
        return policy.placed(fields -> new Policy(
                fields.require("name", Value::name, ""),
                fields.get("mode", value -> value.choice(Policy.Mode.class), Policy.Mode.ENFORCE),
                fields.get("priority", value -> (int) value.whole(Integer.MIN_VALUE, Integer.MAX_VALUE), 0),
                fields.get("applies_to", value -> value.fields(PolicyFormat::appliesTo), AppliesTo.EVERYTHING),
                withIds(fields.get("rules", value -> value.distinct("rule id", RuleFormat::read, Rule::id), List.of())),
                fields.get("default", value -> value.choice(FALLBACKS), Action.NEXT),
                fields.get("definitions", value -> value.choice(Policy.Definitions.class), Policy.Definitions.STRIP),
                fields.get("on_block", value -> value.choice(Policy.OnBlock.class), Policy.OnBlock.REWRITE),
                fields.optional("message", Value::text),
                fields.get("tests", value -> value.list(PolicyFormat::test), List.of()),
                fields.get("mask_results", PolicyFormat::masks, Set.of())));
    }

    private static Set<SensitiveKind> masks(Value value) {
        boolean off =
                value.node() instanceof DocumentNode.Scalar && value.text().matches("(?i)false|no|off");
        return off ? Set.of() : ConditionFormat.readKinds(value, SensitiveKind.class, KEYS);
    }

    private static AppliesTo appliesTo(Fields fields) {
        Surfaces surface = fields.get("surface", value -> value.choice(Surfaces.class), Surfaces.ANY);
        return new AppliesTo(
                pattern(fields, "models"),
                pattern(fields, "agents"),
                pattern(fields, "servers"),
                surface == Surfaces.ANY ? null : Surface.valueOf(surface.name()));
    }

    private static void writeAppliesTo(AppliesTo scope, ObjectNode json) {
        PatternFormat.put(json, "models", scope.models());
        PatternFormat.put(json, "agents", scope.agents());
        PatternFormat.put(json, "servers", scope.servers());
        if (scope.surface() != null) json.put("surface", Value.word(scope.surface()));
    }

    /** Names a rule for what it does, such as {@code deny-bash}, so that adding other rules does not rename it. */
    static List<Rule> withIds(List<Rule> rules) {
        Set<String> taken = rules.stream().map(Rule::id).collect(Collectors.toCollection(HashSet::new));
        Map<String, Integer> uses = new HashMap<>();
        List<Rule> named = new ArrayList<>();
        for (Rule rule : rules) {
            String id = rule.id();
            if (id.isEmpty()) {
                String tool = rule.tool().terms().stream()
                        .limit(1)
                        .map(Term::text)
                        .collect(joining())
                        .replaceAll("\\W+", "");
                if (tool.isEmpty())
                    tool = rule.calls().kinds().stream()
                            .sorted()
                            .map(Value::word)
                            .findFirst()
                            .or(() -> rule.when().stream()
                                    .flatMap(condition -> condition instanceof Condition.OnFact on
                                            ? Stream.of(Value.word(on.fact()))
                                            : Stream.empty())
                                    .findFirst())
                            .orElse("");
                String stem = Value.word(rule.action()) + "-"
                        + (tool.isEmpty() ? "any" : tool.substring(0, Math.min(40, tool.length())));
                do {
                    int use = uses.merge(stem, 1, Integer::sum);
                    id = use == 1 ? stem : stem + "-" + use;
                } while (!taken.add(id));
            }
            named.add(rule.withId(id));
        }
        return named;
    }

    private static SavedTest test(Value test) {
        return test.placed(fields -> new SavedTest(
                fields.require("tool", Value::text, ""),
                fields.<JsonNode>get("arguments", Value::json, Json.object()),
                fields.get("cwd", PolicyFormat::folder, ""),
                fields.get("agent", Value::text, ""),
                fields.get("model", Value::text, ""),
                fields.get("surface", value -> value.choice(Surface.RULED), Surface.LLM),
                fields.get("server", Value::text, ""),
                fields.require("expect", value -> value.choice(Action.class), Action.DENY),
                fields.get("earlier", value -> value.list(PolicyFormat::earlierCall), List.of())));
    }

    private static ToolCall earlierCall(Value call) {
        return call.fields(fields -> new ToolCall(
                Tool.function(fields.require("tool", Value::text, "")),
                Arguments.of(fields.<JsonNode>get(
                        "arguments", value -> ConditionFormat.arguments(value.json()), Json.object()))));
    }

    private static String folder(Value value) {
        if (!value.text().isEmpty() && !WorkingFolder.of(value.text()).isKnown())
            value.warn("counts as none: a working folder is an absolute path, and neither / nor a home folder");
        return value.text();
    }

    private static void writeTest(SavedTest test, ObjectNode json) {
        json.put("tool", test.tool());
        if (!test.arguments().equals(Json.object())) json.set("arguments", test.arguments());
        if (!test.cwd().isEmpty()) json.put("cwd", test.cwd());
        if (!test.agent().isEmpty()) json.put("agent", test.agent());
        if (!test.model().isEmpty()) json.put("model", test.model());
        if (test.surface().toServer()) json.put("surface", Value.word(test.surface()));
        if (!test.server().isEmpty()) json.put("server", test.server());
        for (ToolCall call : test.earlier()) {
            ObjectNode earlier = json.withArrayProperty("earlier")
                    .addObject()
                    .put("tool", call.tool().name());
            if (!call.arguments().tree().isEmpty())
                earlier.set("arguments", call.arguments().tree());
        }
        json.put("expect", Value.word(test.expect()));
    }

    private static TextPattern pattern(Fields fields, String key) {
        return fields.narrowing(key, PatternFormat::read, TextPattern.ANY);
    }
}
