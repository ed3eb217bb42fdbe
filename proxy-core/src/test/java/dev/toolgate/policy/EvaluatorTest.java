package dev.toolgate.policy;

import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.rule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.testing.Rules;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EvaluatorTest {
    private static final Scope SCOPE = Surface.LLM.scope("dev", List.of("big"), "", false);

    private static Evaluator of(Defaults defaults, Rule... rules) {
        return new Evaluator(List.of(), List.of(Policy.of("p", List.of(rules))), defaults);
    }

    private static Decision decide(Evaluator evaluator, Tool tool) {
        return evaluator.decide(SCOPE, new ToolCall(tool, Arguments.NONE), Situation.NONE);
    }

    @Test
    void aPaddedOrNamespacedNameIsStillThatTool() {
        Evaluator evaluator = of(Defaults.STOCK, deny("bash"), deny("files__write"));

        assertThat(Stream.of(
                                Tool.function("\u00a0Bash\u200b\n"),
                                new Tool("bash", "sys", "function"),
                                new Tool("write", "files", "function"))
                        .map(tool -> decide(evaluator, tool).verdict()))
                .containsOnly(Verdict.DENY);
        assertThat(decide(evaluator, Tool.function("write")).verdict()).isEqualTo(Verdict.ALLOW);
    }

    @Test
    void aMessageIsFilledInOnce() {
        Policy policy = new Policy(
                "p",
                Policy.Mode.ENFORCE,
                0,
                AppliesTo.EVERYTHING,
                List.of(),
                Action.DENY,
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                "{tool_name} {rule_id} {policy} {other}: {default_message}",
                List.of(),
                Set.of());

        assertThat(decide(new Evaluator(List.of(), List.of(policy), Defaults.STOCK), Tool.function("{policy}$1"))
                        .message())
                .isEqualTo("{policy}$1 None p {other}: Tool '{policy}$1' denied by default action");
    }

    @ParameterizedTest
    @EnumSource(names = {"ALLOW", "DENY"})
    void aFaultInTheEvaluatorIsDecidedByOnError(Verdict onError) {
        Evaluator evaluator = of(new Defaults(Verdict.ALLOW, Verdict.DENY, onError, 1), deny("bash"));
        // No request has such a scope: it fails where policies are picked, outside any condition.
        Scope broken = new Scope(Surface.LLM, "a", Collections.singletonList(null), "", false);

        Decision decision =
                evaluator.decide(broken, new ToolCall(Tool.function("bash"), Arguments.NONE), Situation.NONE);

        assertThat(decision.verdict()).isEqualTo(onError);
        assertThat(decision.fault()).isTrue();
    }

    @Test
    void aConditionThatThrowsIsUnknownAndTheOtherRulesStillJudge() {
        Condition counted = new Condition.CallsAbove(1, Duration.ofHours(1), false);
        ToolCall call = new ToolCall(Tool.function("bash"), Arguments.NONE);
        CallCounts failing = window -> {
            throw new IllegalStateException();
        };

        assertThat(of(Defaults.STOCK, deny("bash", counted)).decide(SCOPE, call, Situation.NONE.counting(failing)))
                .extracting(Decision::verdict, Decision::fault)
                .containsExactly(Verdict.DENY, false);
        assertThat(of(Defaults.STOCK, Rules.rule(Action.ALLOW, "bash", counted), deny("b*"))
                        .decide(SCOPE, call, Situation.NONE.counting(failing))
                        .rule())
                .isEqualTo("deny-b*");
    }

    @Test
    void aTraceGivesEveryConditionItsValue() {
        Evaluator evaluator =
                of(Defaults.STOCK, rule(Action.ALLOW, "bash", contains("c", "ls"), contains("c", "rm")), deny("bash"));

        Trace trace = evaluator.explain(
                SCOPE, new ToolCall(Tool.function("bash"), Arguments.parse("{\"c\":\"rm\"}")), Situation.NONE);

        List<Trace.RuleStep> steps = trace.policies().get(0).rules();
        assertThat(steps.get(0).conditions()).containsExactly(Truth.FALSE, Truth.TRUE);
        assertThat(steps).extracting(Trace.RuleStep::decided).containsExactly(false, true);
    }
}
