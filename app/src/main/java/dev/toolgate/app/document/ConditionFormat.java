package dev.toolgate.app.document;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Fact;
import dev.toolgate.call.ParamPath;
import dev.toolgate.guard.path.PathPatterns;
import dev.toolgate.guard.path.Roots;
import dev.toolgate.guard.path.SparedFolders;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.StartsWith;
import dev.toolgate.policy.ValueTest;
import dev.toolgate.snapshot.Agents;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One item of a rule's {@code when}. A new test is one more row of {@link #TESTS}. */
public final class ConditionFormat {
    private record Spelling<T extends ValueTest>(
            String key, Class<T> type, Function<Value, T> reader, Function<T, JsonNode> writer) {
        void writeIfMine(ValueTest test, ObjectNode into) {
            if (type.isInstance(test)) into.set(key, writer.apply(type.cast(test)));
        }
    }

    private static final List<Spelling<?>> TESTS = List.of(
            new Spelling<>(
                    "equals",
                    ValueTest.Equals.class,
                    value -> new ValueTest.Equals(value.json()),
                    ValueTest.Equals::expected),
            new Spelling<>(
                    "contains",
                    ValueTest.Contains.class,
                    value -> new ValueTest.Contains(value.text()),
                    test -> TextNode.valueOf(test.text())),
            new Spelling<>(
                    "matches",
                    ValueTest.Matches.class,
                    value -> new ValueTest.Matches(PatternFormat.read(value)),
                    test -> PatternFormat.write(test.pattern())),
            new Spelling<>(
                    "exists",
                    ValueTest.Exists.class,
                    value -> new ValueTest.Exists(value.bool()),
                    test -> BooleanNode.valueOf(test.expected())),
            new Spelling<>(
                    "greater_than",
                    ValueTest.GreaterThan.class,
                    value -> new ValueTest.GreaterThan(value.number()),
                    test -> number(test.limit())),
            new Spelling<>(
                    "less_than",
                    ValueTest.LessThan.class,
                    value -> new ValueTest.LessThan(value.number()),
                    test -> number(test.limit())),
            new Spelling<>(
                    "dangerous_command",
                    Guard.DangerousCommand.class,
                    value -> new Guard.DangerousCommand(readKinds(value, CommandKind.class, CommandKind.firstSix())),
                    test -> writeKinds(test.kinds(), CommandKind.class, CommandKind.firstSix())),
            new Spelling<>(
                    "starts_with",
                    StartsWith.class,
                    value -> new StartsWith(atLeastOne(value, "phrase", Value::text)),
                    test -> oneOrList(test.phrases())),
            new Spelling<>(
                    "path_matches",
                    Guard.PathMatches.class,
                    value -> new Guard.PathMatches(
                            new PathPatterns(atLeastOne(value, "pattern", ConditionFormat::path))),
                    test -> oneOrList(test.patterns().written())),
            new Spelling<>(
                    "secret_file",
                    Guard.SecretFile.class,
                    value -> onlyTrue(value, new Guard.SecretFile()),
                    test -> BooleanNode.TRUE),
            new Spelling<>(
                    "read_only",
                    Guard.ReadOnly.class,
                    value -> onlyTrue(value, new Guard.ReadOnly()),
                    test -> BooleanNode.TRUE),
            new Spelling<>(
                    "path_outside",
                    Guard.PathOutside.class,
                    ConditionFormat::readRoots,
                    test -> texts(test.roots().written().stream())),
            new Spelling<>(
                    "sensitive",
                    Guard.Sensitive.class,
                    value -> new Guard.Sensitive(
                            readKinds(value, SensitiveKind.class, EnumSet.allOf(SensitiveKind.class))),
                    test -> writeKinds(test.kinds(), SensitiveKind.class, EnumSet.allOf(SensitiveKind.class))));

    private static final Pattern WINDOW = Pattern.compile("(\\d{1,9}) ?([dhms])");
    private static final String UNITS = "dhms";
    private static final List<Integer> UNIT_SECONDS = List.of(86_400, 3600, 60, 1);

    private ConditionFormat() {}

    static Condition read(Fields fields) {
        boolean not = fields.get("not", Value::bool, false);
        if (fields.has("after")) {
            if (fields.has("fact") || fields.has("param"))
                fields.fault("after is a condition by itself: write the test of this call as another item of when");
            return after(
                    fields.require("after", ConditionFormat::otherCall, CallFilter.ANY),
                    fields.narrowing("cleared_by", value -> Optional.of(otherCall(value)), Optional.<CallFilter>empty())
                            .orElse(null),
                    not);
        }
        if (fields.has("arguments_are"))
            return new Condition.ArgumentsAre(
                    fields.<JsonNode>require("arguments_are", value -> arguments(value.json()), Json.object()), not);
        if (fields.has("calls_above")) {
            return new Condition.CallsAbove(
                    fields.require("calls_above", value -> value.whole(0, Integer.MAX_VALUE), 0L),
                    fields.require("within", value -> readWindow(value.text()), Duration.ZERO),
                    not);
        }
        Map<String, Function<Value, ValueTest>> tests = new LinkedHashMap<>();
        TESTS.forEach(test -> tests.put(test.key(), test.reader()::apply));
        ValueTest test = fields.oneOf("test", tests, new ValueTest.Exists(true));
        if (test instanceof Guard.DangerousCommand guard)
            test = new Guard.DangerousCommand(
                    guard.kinds(),
                    fields.narrowing(
                            "except_in",
                            value -> new SparedFolders(value.list(ConditionFormat::path)),
                            SparedFolders.NONE));
        else if (fields.has("except_in")) fields.fault("takes except_in only beside dangerous_command");
        if (test instanceof ValueTest.Matches matches)
            test = new ValueTest.Matches(matches.pattern(), fields.get("as_python", Value::bool, false));
        boolean every = fields.get("every", Value::bool, false);
        if (!fields.has("fact"))
            return new Condition.OnParam(
                    fields.require("param", value -> new ParamPath(value.text()), new ParamPath("*")),
                    test,
                    every,
                    not);
        if (fields.has("param")) fields.fault("takes a param or a fact, not both");
        return new Condition.OnFact(
                fields.require("fact", value -> value.choice(Fact.class), Fact.COMMANDS), test, every, not);
    }

    static JsonNode write(Condition condition) {
        ObjectNode json = Json.object();
        if (condition instanceof Condition.CallsAbove calls) {
            json.put("calls_above", calls.count()).put("within", writeWindow(calls.within()));
            if (calls.not()) json.put("not", true);
        } else if (condition instanceof Condition.After after) {
            writeCalls(after.earlier(), after.clearedBy(), json);
            if (after.not()) json.put("not", true);
        } else if (condition instanceof Condition.ArgumentsAre exact) {
            json.set("arguments_are", exact.expected());
            if (exact.not()) json.put("not", true);
        } else if (condition instanceof Condition.OnValues on) {
            if (on instanceof Condition.OnFact fact) json.put("fact", Value.word(fact.fact()));
            else json.put("param", on.subject().toString());
            TESTS.forEach(test -> test.writeIfMine(on.test(), json));
            if (on.test() instanceof Guard.DangerousCommand guard
                    && !guard.spared().written().isEmpty())
                json.set("except_in", texts(guard.spared().written().stream()));
            if (on.test() instanceof ValueTest.Matches matches && matches.asPython()) json.put("as_python", true);
            if (on.every()) json.put("every", true);
            if (on.not()) json.put("not", true);
        }
        return json;
    }

    /** Its id is a hash of how it is written, under which stored state is found: a change to the writing starts that afresh. */
    public static Condition.After after(CallFilter earlier, @Nullable CallFilter clearedBy, boolean not) {
        String id = Agents.hash(writeCalls(earlier, clearedBy, Json.object()).toString())
                .substring(0, 16);
        return new Condition.After(id, earlier, clearedBy, not);
    }

    private static ObjectNode writeCalls(CallFilter earlier, @Nullable CallFilter clearedBy, ObjectNode json) {
        RuleFormat.writeFilter(earlier, json.putObject("after"));
        if (clearedBy != null) RuleFormat.writeFilter(clearedBy, json.putObject("cleared_by"));
        return json;
    }

    private static CallFilter otherCall(Value value) {
        if (!(value.node() instanceof DocumentNode.Mapping))
            throw new IllegalArgumentException(
                    "takes one description of a call, such as {kind: web} or {tool: [WebFetch, WebSearch]}");
        CallFilter calls = value.fields(RuleFormat::filter);
        if (calls.when().stream()
                .anyMatch(each -> each instanceof Condition.After || each instanceof Condition.CallsAbove))
            throw new IllegalArgumentException("describes one call, so its when cannot hold after or calls_above");
        return calls;
    }

    /** Throws IllegalArgumentException, with words for the operator, unless this is an object. */
    public static JsonNode arguments(@Nullable JsonNode json) {
        if (json == null || !json.isObject())
            throw new IllegalArgumentException("takes all of a call's arguments, such as {\"command\": \"ls\"}");
        return json;
    }

    private static <T extends ValueTest> T onlyTrue(Value value, T test) {
        if (!value.bool()) throw new IllegalArgumentException("takes true; for the opposite, add not: true");
        return test;
    }

    private static String path(Value item) {
        if (item.isNull()) throw new IllegalArgumentException("is empty; for the home folder, write \"~/\"");
        return item.text();
    }

    static JsonNode oneOrList(List<String> texts) {
        return texts.size() == 1 ? TextNode.valueOf(texts.get(0)) : texts(texts.stream());
    }

    static <E extends Enum<E>> Set<E> readKinds(Value value, Class<E> type, Set<E> whenTrue) {
        if (value.node() instanceof DocumentNode.Scalar && value.text().equalsIgnoreCase("all"))
            return EnumSet.allOf(type);
        if (value.node() instanceof DocumentNode.Scalar && value.text().matches("(?i)true|yes|on|false|no|off")) {
            if (value.bool()) return whenTrue;
            throw new IllegalArgumentException("takes true or a list of kinds; for the opposite, add not: true");
        }
        List<E> kinds = atLeastOne(value, "kind", item -> item.choice(type));
        return kinds.isEmpty() ? EnumSet.allOf(type) : EnumSet.copyOf(kinds);
    }

    private static Guard.PathOutside readRoots(Value value) {
        List<String> roots = atLeastOne(
                value,
                "folder",
                item -> new Roots(List.of(path(item))).written().get(0));
        return new Guard.PathOutside(roots.isEmpty() ? List.of(".") : roots);
    }

    /** Empty only where every item was refused, and with it the document. */
    static <T> List<T> atLeastOne(Value value, String what, Function<Value, T> reader) {
        if (value.node() instanceof DocumentNode.Sequence list && list.items().isEmpty())
            throw new IllegalArgumentException("needs at least one " + what);
        return value.list(reader);
    }

    static <E extends Enum<E>> JsonNode writeKinds(Set<E> kinds, Class<E> type, Set<E> whenTrue) {
        return kinds.equals(whenTrue)
                ? BooleanNode.TRUE
                : kinds.containsAll(EnumSet.allOf(type))
                        ? TextNode.valueOf("all")
                        : texts(kinds.stream().sorted().map(Value::word));
    }

    private static JsonNode texts(Stream<String> texts) {
        return Json.array().addAll(texts.map(TextNode::valueOf).toList());
    }

    private static JsonNode number(BigDecimal number) {
        return requireNonNull(Json.tryRead(number.toPlainString()));
    }

    /** Reads a time such as {@code 5m}. Throws IllegalArgumentException, with words for the operator. */
    public static Duration readWindow(String text) {
        Matcher parts = WINDOW.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches())
            throw new IllegalArgumentException(Value.quote(text) + " is not a time such as 30s, 5m, 1h or 7d");
        Duration window =
                Duration.ofSeconds(Long.parseLong(parts.group(1)) * UNIT_SECONDS.get(UNITS.indexOf(parts.group(2))));
        if (window.isZero() || window.compareTo(Condition.MAX_WINDOW) > 0)
            throw new IllegalArgumentException("must be from 1s to " + writeWindow(Condition.MAX_WINDOW));
        return window;
    }

    public static String writeWindow(Duration window) {
        int unit = 0;
        while (window.toSeconds() % UNIT_SECONDS.get(unit) != 0) unit++;
        return window.toSeconds() / UNIT_SECONDS.get(unit) + UNITS.substring(unit, unit + 1);
    }
}
