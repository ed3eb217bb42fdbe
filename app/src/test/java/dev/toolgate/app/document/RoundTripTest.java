package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolKind;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import dev.toolgate.policy.Verdict;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSettings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RoundTripTest {
    /** Pieces that YAML would read as something other than text. */
    private static final List<String> PIECES = List.of(
            "off",
            "null",
            "True",
            "~",
            "1.10",
            "1e3",
            "0755",
            "-",
            "<<",
            "*",
            "&a",
            "!",
            "#",
            ": ",
            " ",
            "\n",
            "\r",
            "\t",
            "'",
            "\"",
            "\\",
            "{",
            "[",
            ",",
            "é",
            "🙂",
            "\u0085",
            "\u2028",
            "\uFEFF",
            "\u007f",
            "---",
            "2026-01-01",
            "bash");

    @Property(tries = 300, seed = "7")
    void exportThenImportChangesNothing(@ForAll long seed) {
        Document document = new Maker(new Random(seed)).document();
        assertThat(Documents.read(Documents.toYaml(document).getBytes(UTF_8)).document())
                .isEqualTo(document);
        for (Policy policy : document.policies())
            assertThat(PolicyFormat.parse(Json.bytes(PolicyFormat.write(policy))))
                    .isEqualTo(policy);
    }

    record Maker(Random random) {
        Document document() {
            return new Document(
                    some(i -> new UpstreamSettings(
                            "u" + i,
                            pick(Api.values()),
                            "http://host:81/x",
                            null,
                            pick(null, "KEY"),
                            pick(null, Auth.BEARER, Auth.X_API_KEY),
                            null,
                            pattern(),
                            pick(Map.of(), Map.of(text(), "model")),
                            null,
                            null)),
                    pick(
                            null,
                            new Defaults(
                                    Verdict.DENY,
                                    Verdict.ALLOW,
                                    pick(Verdict.ALLOW, Verdict.DENY),
                                    random.nextInt(100))),
                    some(this::policy),
                    pick(
                            null,
                            VerifierSettings.STOCK,
                            new VerifierSettings(
                                    VerifierModel.parse("u0:m?temperature=0.3&stop=%23 x"),
                                    VerifierSettings.Mode.SHADOW,
                                    1 + random.nextInt(99),
                                    pick(null, 4),
                                    2,
                                    0,
                                    3,
                                    4,
                                    random.nextInt(1001) / 1000.0,
                                    true,
                                    true,
                                    false)));
        }

        Policy policy(int index) {
            return new Policy(
                    index + pick("", ": é #"),
                    pick(Policy.Mode.values()),
                    pick(0, random.nextInt()),
                    new AppliesTo(pattern(), pattern(), pattern(), pick(null, Surface.LLM, Surface.MCP)),
                    some(i -> new Rule("" + i, pattern(), pattern(), some(j -> condition()), pick(Action.values()))),
                    pick(Action.NEXT, Action.ALLOW, Action.DENY),
                    pick(Policy.Definitions.values()),
                    pick(Policy.OnBlock.values()),
                    pick(null, text()),
                    some(i -> new SavedTest(
                            text(),
                            pick(Json.object(), Json.object().set(text(), json())),
                            "",
                            text(),
                            text(),
                            pick(Surface.LLM, Surface.MCP),
                            text(),
                            pick(Action.values()),
                            some(j -> new ToolCall(
                                    Tool.function("tool" + j),
                                    Arguments.of(
                                            pick(Json.object(), Json.object().set(text(), json()))))))),
                    pick(
                            Set.of(),
                            Set.of(pick(SensitiveKind.values())),
                            Set.of(SensitiveKind.API_KEY, SensitiveKind.PRIVATE_KEY)));
        }

        Condition condition() {
            if (random.nextInt(8) == 0)
                return ConditionFormat.after(
                        new CallFilter(
                                pattern(),
                                pattern(),
                                Set.of(pick(ToolKind.values())),
                                List.of(new Condition.ArgumentsAre(
                                        Json.object().set(text(), json()), random.nextBoolean()))),
                        pick(null, CallFilter.ANY),
                        random.nextBoolean());
            BigDecimal number = BigDecimal.valueOf(random.nextInt(), random.nextInt(20));
            ValueTest test = pick(
                    new ValueTest.Equals(json()),
                    new ValueTest.Contains(text()),
                    new ValueTest.Matches(pattern()),
                    new ValueTest.Exists(random.nextBoolean()),
                    new Guard.DangerousCommand(
                            pick(EnumSet.allOf(CommandKind.class), EnumSet.of(pick(CommandKind.values())))),
                    new Guard.Sensitive(EnumSet.of(pick(SensitiveKind.values()), pick(SensitiveKind.values()))),
                    new Guard.PathOutside(List.of(pick(".", "/srv/a, b"), pick("~/notes", "C:\\work"))),
                    new ValueTest.GreaterThan(number),
                    new ValueTest.LessThan(number));
            return random.nextInt(6) == 0
                    ? new Condition.CallsAbove(
                            random.nextInt(100),
                            Duration.ofSeconds(pick(1, 90, 120, 7200, 86_400)),
                            random.nextBoolean())
                    : new Condition.OnParam(
                            new ParamPath(pick("*", "to[]", "a.0.b")),
                            test,
                            random.nextBoolean(),
                            random.nextBoolean());
        }

        TextPattern pattern() {
            return pick(TextPattern.ANY, new TextPattern(some(i -> {
                Term.Kind kind = pick(Term.Kind.values());
                return new Term(
                        kind, kind == Term.Kind.GLOB ? text() : pick("\\d+", "^a|b$", "[*]"), random.nextBoolean());
            })));
        }

        JsonNode json() {
            return pick(
                    TextNode.valueOf(text()),
                    Json.tryRead(
                            pick("0", "-7", "1.10", "12345678901234567890", "true", "[]", "[1, null, {\"a\": {}}]")));
        }

        String text() {
            return String.join("", some(i -> PIECES.get(random.nextInt(PIECES.size()))));
        }

        <T> List<T> some(IntFunction<T> item) {
            return IntStream.range(0, random.nextInt(4)).mapToObj(item).toList();
        }

        @SafeVarargs
        final <T> T pick(T... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }
}
