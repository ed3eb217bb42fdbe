package dev.toolgate.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;

/** Holds the compiled evaluator to a naive reading of the manual, on random policies over a small world. */
class EvaluatorLawsTest {
    private static final List<String> TOOLS = List.of("bash", "read_file", "read_dir", "Deploy");
    private static final List<String> ARGUMENTS =
            List.of("{}", "{\"c\":\"x\"}", "{\"c\":\"y\"}", "{\"c\":\"xy\"}", "{\"c\":");

    record World(List<Policy> policies, Scope scope, String tool, String arguments) {
        Decision decide(List<Policy> with, Scope in, String json) {
            return new Evaluator(List.of(), with, Defaults.STOCK)
                    .decide(in, new ToolCall(Tool.function(tool), Arguments.parse(json)), Situation.NONE);
        }

        Decision decide() {
            return decide(policies, scope, arguments);
        }

        List<Policy> enforcing() {
            return policies.stream()
                    .filter(policy -> policy.mode() == Policy.Mode.ENFORCE)
                    .toList();
        }

        Evaluator evaluator() {
            return new Evaluator(List.of(), policies, Defaults.STOCK);
        }
    }

    @Provide
    Arbitrary<World> worlds() {
        return Arbitraries.longs()
                .withDistribution(RandomDistribution.uniform())
                .map(seed -> {
                    Random random = new Random(seed);
                    List<Policy> policies = IntStream.range(0, random.nextInt(5))
                            .mapToObj(i -> policy("p" + i, random))
                            .toList();
                    String agent = pick(random, List.of("dev", "ops"));
                    Scope scope = random.nextInt(3) == 0
                            ? Surface.MCP.scope(agent, List.of(), "files", false)
                            : Surface.LLM.scope(agent, List.of("up:big-1", "big-1"), "", false);
                    return new World(policies, scope, pick(random, TOOLS), pick(random, ARGUMENTS));
                });
    }

    private static Policy policy(String name, Random random) {
        List<Rule> rules = IntStream.range(0, random.nextInt(4))
                .mapToObj(i -> {
                    List<Condition> when = IntStream.range(0, random.nextInt(3))
                            .<Condition>mapToObj(j -> new Condition.OnParam(
                                    new ParamPath("c"),
                                    new ValueTest.Contains(pick(random, List.of("x", "y"))),
                                    false,
                                    random.nextInt(4) == 0))
                            .toList();
                    return new Rule(
                            "r" + i,
                            glob(random, "*", "bash", "read_*", "*_file", "deploy"),
                            TextPattern.ANY,
                            when,
                            pick(random, List.of(Action.values())));
                })
                .toList();
        AppliesTo appliesTo = new AppliesTo(
                glob(random, "*", "*", "big-*", "up:big-1", "small"),
                glob(random, "*", "*", "dev"),
                TextPattern.ANY,
                null);
        Policy.Mode mode = pick(
                random,
                List.of(
                        Policy.Mode.ENFORCE,
                        Policy.Mode.ENFORCE,
                        Policy.Mode.ENFORCE,
                        Policy.Mode.SHADOW,
                        Policy.Mode.OFF));
        return new Policy(
                name,
                mode,
                random.nextInt(2),
                appliesTo,
                rules,
                pick(random, List.of(Action.NEXT, Action.NEXT, Action.ALLOW, Action.DENY)),
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                null,
                List.of(),
                Set.of());
    }

    private static TextPattern glob(Random random, String... globs) {
        return TextPattern.glob(pick(random, List.of(globs)));
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @Property(seed = "1", tries = 3000)
    void agreesWithTheNaiveModel(@ForAll("worlds") World world) {
        Decision decision = world.decide(world.enforcing(), world.scope(), world.arguments());

        assertThat(decision.verdict() + " " + decision.policyName() + " " + decision.rule())
                .isEqualTo(naive(world));
    }

    @Property(seed = "2", tries = 2000)
    void shadowPoliciesChangeNothingForTheCaller(@ForAll("worlds") World world) {
        Decision without = world.decide(world.enforcing(), world.scope(), world.arguments());

        if (without.verdict().letsThrough())
            assertThat(world.decide().verdict().letsThrough()).isTrue();
        else
            assertThat(world.decide())
                    .usingRecursiveComparison()
                    .comparingOnlyFields("verdict", "rule", "message")
                    .isEqualTo(without);
    }

    @Property(seed = "3", tries = 2000)
    void aShadowPolicyIsReportedExactlyWhereEnforcingItWouldMatter(@ForAll("worlds") World world) {
        Verdict now = world.decide(world.enforcing(), world.scope(), world.arguments())
                .verdict();
        boolean matters = world.policies().stream()
                .filter(policy -> policy.mode() == Policy.Mode.SHADOW)
                .anyMatch(trial -> {
                    List<Policy> tried = world.policies().stream()
                            .filter(policy -> policy.mode() == Policy.Mode.ENFORCE || policy.equals(trial))
                            .map(policy -> policy.withMode(Policy.Mode.ENFORCE))
                            .toList();
                    return world.decide(tried, world.scope(), world.arguments()).verdict() != now;
                });

        assertThat(world.decide().would() != null).isEqualTo(matters);
    }

    @Property(seed = "4", tries = 2000)
    void anObservedAgentIsNeverStoppedButIsMarked(@ForAll("worlds") World world) {
        Scope scope = world.scope();
        Scope observed = new Scope(scope.surface(), scope.agent(), scope.models(), scope.server(), true);

        Verdict verdict =
                world.decide(world.policies(), observed, world.arguments()).verdict();

        assertThat(verdict).isEqualTo(world.decide().verdict() == Verdict.ALLOW ? Verdict.ALLOW : Verdict.SHADOW);
        assertThat(world.evaluator().deniesAlways(observed, Tool.function(world.tool())))
                .isNull();
    }

    @Property(seed = "5", tries = 3000)
    void aDefinitionIsStrippedOnlyIfEveryCallIsDenied(@ForAll("worlds") World world) {
        boolean stripped = world.evaluator().deniesAlways(world.scope(), Tool.function(world.tool())) != null;
        boolean allDenied = ARGUMENTS.stream()
                .allMatch(json ->
                        world.decide(world.policies(), world.scope(), json).verdict() == Verdict.DENY);
        boolean unconditional = world.policies().stream()
                .flatMap(policy -> policy.rules().stream())
                .allMatch(rule -> rule.when().isEmpty());

        if (stripped || unconditional) assertThat(allDenied).isEqualTo(stripped);
    }

    @Property(seed = "6", tries = 3000)
    void whereAnyCallIsStoppedSoIsOneOfAnUnknownTool(@ForAll("worlds") World world) {
        if (!world.decide().verdict().letsThrough())
            assertThat(world.evaluator().couldStop(world.scope())).isTrue();
    }

    private static String naive(World world) {
        List<Policy> ordered = new ArrayList<>(world.enforcing());
        ordered.sort(Comparator.comparing((Policy policy) -> -policy.priority())
                .thenComparing(policy -> text(policy.appliesTo().agents()).equals("*"))
                .thenComparing(policy ->
                        -text(policy.appliesTo().models()).replace("*", "").length()));
        boolean readable = !world.arguments().equals("{\"c\":");
        String mark = null;
        boolean lifted = false;
        for (Policy policy : ordered) {
            TextPattern models = policy.appliesTo().models();
            if (!fits(policy.appliesTo().agents(), world.scope().agent())) continue;
            if (!text(models).equals("*") && world.scope().models().stream().noneMatch(model -> fits(models, model)))
                continue;
            Action action = policy.fallback();
            String by = policy.name() + " null";
            boolean byRule = false;
            for (Rule rule : policy.rules()) {
                boolean certain = readable || rule.when().isEmpty();
                boolean holds = certain
                        ? rule.when().stream().allMatch(condition -> holds(condition, world.arguments()))
                        : rule.action() != Action.ALLOW && rule.action() != Action.NEXT;
                if (!holds || !fits(rule.tool(), world.tool())) continue;
                if (rule.action() == Action.SHADOW) {
                    mark = mark != null ? mark : "SHADOW " + policy.name() + " " + rule.id();
                    lifted |= certain;
                    continue;
                }
                action = rule.action();
                by = policy.name() + " " + rule.id();
                byRule = true;
                break;
            }
            if (action == Action.ALLOW) return mark != null ? mark : "ALLOW " + by;
            if (action != Action.NEXT && (byRule || !lifted)) return action + " " + by;
        }
        if (world.scope().surface() == Surface.MCP && !lifted) return "DENY null null";
        return mark != null ? mark : "ALLOW null null";
    }

    private static boolean holds(Condition condition, String json) {
        Condition.OnParam on = (Condition.OnParam) condition;
        return json.contains(((ValueTest.Contains) on.test()).text()) != on.not();
    }

    private static boolean fits(TextPattern glob, String name) {
        return name.matches("(?i)" + text(glob).replace("*", ".*"));
    }

    private static String text(TextPattern glob) {
        return glob.terms().get(0).text();
    }
}
