package dev.toolgate.bench;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import dev.toolgate.policy.Verdict;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One decision, where every policy has a rule on the called tool's arguments and none matches, so that all are tried. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Decide {
    private static final Scope SCOPE = Surface.LLM.scope("bench", List.of("openai:bench", "bench"), "", false);

    @Param({"20", "1000"})
    public int policies;

    @Param({"contains", "regex"})
    public String condition = "";

    private Evaluator evaluator = new Evaluator(List.of(), List.of(), Defaults.STOCK);
    private ToolCall call = bash(Workload.ALLOWED);

    static boolean run(int iterations) throws RunnerException {
        boolean met = true;
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(Decide.class.getName())
                        .forks(1)
                        .warmupIterations(4)
                        .warmupTime(TimeValue.milliseconds(500))
                        .measurementIterations(iterations)
                        .measurementTime(TimeValue.milliseconds(500))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            int count = Integer.parseInt(result.getParams().getParam("policies"));
            int target = count == 20 ? 10 : 100;
            double micros = result.getPrimaryResult().getScore();
            met &= Figures.report(
                    micros < target,
                    "%,5d policies, %-8s %8.2f us, +- %.2f (target %d us)"
                            .formatted(
                                    count,
                                    result.getParams().getParam("condition"),
                                    micros,
                                    result.getPrimaryResult().getScoreError(),
                                    target));
        }
        return met;
    }

    @Setup
    public void load() {
        evaluator = new Evaluator(
                List.of(), IntStream.range(0, policies).mapToObj(this::policy).toList(), Defaults.STOCK);
        Decision last = evaluator.decide(SCOPE, bash("shred /srv/volume-" + (policies - 1) + "/"), Situation.NONE);
        if (last.verdict() != Verdict.DENY || decide().verdict() != Verdict.ALLOW)
            throw new IllegalStateException("The policies do not decide as this benchmark means them to.");
    }

    @Benchmark
    public Decision decide() {
        return evaluator.decide(SCOPE, call, Situation.NONE);
    }

    private Policy policy(int number) {
        ValueTest test = condition.equals("contains")
                ? new ValueTest.Contains("shred /srv/volume-" + number + "/")
                : new ValueTest.Matches(new TextPattern(
                        List.of(new Term(Term.Kind.SEARCH, "\\bshred\\s+/srv/volume-" + number + "/", false))));
        var when = new Condition.OnParam(new ParamPath("command"), test, false, false);
        return Policy.of(
                "bench-" + number,
                List.of(new Rule("shred", TextPattern.glob("bash"), TextPattern.ANY, List.of(when), Action.DENY)));
    }

    private static ToolCall bash(String command) {
        return new ToolCall(Tool.function("bash"), Arguments.of(Json.object().put("command", command)));
    }
}
