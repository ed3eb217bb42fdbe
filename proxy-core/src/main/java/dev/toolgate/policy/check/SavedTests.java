package dev.toolgate.policy.check;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the tests that policies carry, each against all of the policies together. */
public final class SavedTests {
    /**
     * A test that got another verdict than it expects.
     *
     * @param index its place among the policy's tests, from 0
     * @param applies whether its own policy applies to its call at all
     */
    public record Failure(Policy policy, int index, Decision got, boolean applies) {
        public String outcome() {
            String decider = got.policy() == null
                    ? "the defaults"
                    : (got.rule() == null ? "the default" : "rule " + Warning.quote(got.rule())) + " of policy "
                            + Warning.quote(got.policy().name());
            return "expects " + word(policy.tests().get(index).expect()) + ", but gets " + word(got.verdict())
                    + " from " + decider
                    + (applies ? "" : " (the policy does not apply to the test's agent, model or server)");
        }

        @Override
        public String toString() {
            return "Test " + (index + 1) + " of policy " + Warning.quote(policy.name()) + " fails: a call of "
                    + Warning.quote(policy.tests().get(index).tool()) + " " + outcome();
        }

        public SavedTest test() {
            return policy.tests().get(index);
        }

        private static String word(Enum<?> verdict) {
            return verdict.name().toLowerCase(Locale.ROOT);
        }
    }

    private SavedTests() {}

    /**
     * A policy in shadow mode is enforced for its own tests and absent from the others'. One that is off has none run.
     *
     * @param modelNames gives every name under which policies see a model
     */
    public static List<Failure> failures(Evaluator all, Instant now, Function<String, List<String>> modelNames) {
        List<Failure> failures = new ArrayList<>();
        Evaluator enforced = enforcing(all, null);
        for (Policy policy : all.ordered()) {
            if (policy.mode() == Policy.Mode.OFF || policy.tests().isEmpty()) continue;
            Evaluator evaluator = policy.mode() == Policy.Mode.ENFORCE ? enforced : enforcing(all, policy.name());
            var alone = new Evaluator(
                    List.of(),
                    List.of(policy.withMode(Policy.Mode.ENFORCE)),
                    new Defaults(Verdict.ALLOW, Verdict.ALLOW, Verdict.DENY, 0),
                    all.kinds());
            for (int i = 0; i < policy.tests().size(); i++) {
                SavedTest test = policy.tests().get(i);
                Scope scope = test.surface().scope(test.agent(), modelNames.apply(test.model()), test.server(), false);
                Evaluator judge = test.expect() == Action.NEXT ? alone : evaluator;
                Situation situation = judge.after(scope, test.earlier(), Situation.at(now, test.cwd()));
                ToolCall call = new ToolCall(Tool.function(test.tool()), Arguments.of(test.arguments()));
                Decision got = judge.explainStrictest(scope, call, situation).decision();
                boolean markedByAnother =
                        got.verdict() == Verdict.SHADOW && !policy.name().equals(got.policyName());
                boolean passes = test.expect() == Action.NEXT
                        ? got.verdict().letsThrough()
                        : got.verdict().name().equals(test.expect().name())
                                || (markedByAnother && test.expect() == Action.ALLOW);
                if (!passes)
                    failures.add(new Failure(policy, i, got, policy.appliesTo().covers(scope) != Truth.FALSE));
            }
        }
        return failures;
    }

    private static Evaluator enforcing(Evaluator all, @Nullable String also) {
        return new Evaluator(
                List.of(),
                all.ordered().stream()
                        .filter(policy -> policy.mode() == Policy.Mode.ENFORCE
                                || policy.name().equals(also))
                        .map(policy -> policy.withMode(Policy.Mode.ENFORCE))
                        .toList(),
                all.defaults(),
                all.kinds());
    }
}
