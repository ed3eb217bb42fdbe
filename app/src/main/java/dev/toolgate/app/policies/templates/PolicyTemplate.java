package dev.toolgate.app.policies.templates;

import static java.util.stream.Collectors.toSet;

import dev.toolgate.app.document.Documents;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.check.SavedTests;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A ready-made policy, with the words that present it.
 *
 * @param earlierRules ids that only the rules of its earlier versions had
 */
record PolicyTemplate(String title, String description, Set<String> earlierRules, Policy policy) {
    private static final String EARLIER = "Earlier rules: ";

    /** A document of one policy, whose first lines are comments: the title, the description and any earlier rules. */
    static PolicyTemplate read(byte[] file) {
        List<String> head = Documents.text(file)
                .lines()
                .limit(3)
                .map(line -> line.substring(1).strip())
                .toList();
        return new PolicyTemplate(
                head.get(0),
                head.get(1),
                head.get(2).startsWith(EARLIER)
                        ? Set.of(head.get(2).substring(EARLIER.length()).split(" "))
                        : Set.of(),
                Documents.read(file).document().policies().get(0));
    }

    public String name() {
        return policy.name();
    }

    public boolean takesRoot() {
        return !rootsOf(policy).isEmpty();
    }

    /** With this folder in place of the working folder, unless it is blank. Throws IllegalArgumentException, with words for the operator. */
    Policy rootedAt(String root) {
        return rootedAt(root.isBlank() ? List.of() : List.of(root.strip()));
    }

    private Policy rootedAt(List<String> own) {
        if (own.isEmpty() || !takesRoot()) return policy;
        var outside = new Guard.PathOutside(
                Stream.concat(own.stream(), rootsOf(policy).stream().skip(1))
                        .distinct()
                        .toList());
        Policy rooted = policy.withRules(policy.rules().stream()
                .map(rule -> rule.withConditions(rule.when().stream()
                        .map(each -> each instanceof Condition.OnFact on && on.test() instanceof Guard.PathOutside
                                ? new Condition.OnFact(on.fact(), outside, on.every(), on.not())
                                : each)
                        .toList()))
                .toList());
        // A root such as the home folder holds paths that the tests take to be outside.
        return withoutFailingTests(rooted);
    }

    boolean succeeds(Policy stored) {
        return (stored.name().equals(name()) || stored.name().startsWith(name() + "-"))
                && stored.rules().stream().anyMatch(rule -> earlierRules.contains(rule.id()));
    }

    /** What a policy from an earlier version would be now. The rules that an operator added come first, and tests that still hold stay. */
    Policy inPlaceOf(Policy stored) {
        Policy newer = rootedAt(rootsOf(stored));
        Set<String> ids = newer.rules().stream().map(Rule::id).collect(toSet());
        String agent = stored.tests().isEmpty() ? "" : stored.tests().get(0).agent();
        Policy merged = newer.withScope(stored.name(), stored.appliesTo())
                .withMode(stored.mode())
                .withRules(Stream.concat(
                                stored.rules().stream()
                                        .filter(rule -> !earlierRules.contains(rule.id()) && !ids.contains(rule.id())),
                                newer.rules().stream())
                        .toList())
                .withTests(Stream.concat(
                                newer.tests().stream().map(test -> test.by(agent)),
                                stored.tests().stream().map(PolicyTemplate::lettingBy))
                        .distinct()
                        .toList());
        return withoutFailingTests(merged);
    }

    /** Limits a policy to one agent, whose calls its tests then are. A blank name leaves it for all. */
    static Policy forAgent(Policy policy, String agent) {
        if (agent.isBlank()) return policy;
        String name = agent.strip();
        AppliesTo to = policy.appliesTo();
        return policy.withScope(
                        policy.name() + "-" + name,
                        new AppliesTo(to.models(), TextPattern.glob(name), to.servers(), to.surface()))
                .withTests(policy.tests().stream().map(test -> test.by(name)).toList());
    }

    private static SavedTest lettingBy(SavedTest test) {
        return test.expect() != Action.ALLOW
                ? test
                : new SavedTest(
                        test.tool(),
                        test.arguments(),
                        test.cwd(),
                        test.agent(),
                        test.model(),
                        test.surface(),
                        test.server(),
                        Action.NEXT,
                        test.earlier());
    }

    /** Without the tests that it fails by itself. */
    private static Policy withoutFailingTests(Policy policy) {
        var alone = new Evaluator(List.of(), List.of(policy.withMode(Policy.Mode.ENFORCE)), Defaults.STOCK);
        List<SavedTest> failing = SavedTests.failures(alone, Instant.now(), List::of).stream()
                .map(SavedTests.Failure::test)
                .toList();
        return policy.withTests(
                policy.tests().stream().filter(test -> !failing.contains(test)).toList());
    }

    private static List<String> rootsOf(Policy policy) {
        return policy.rules().stream()
                .flatMap(rule -> rule.when().stream())
                .flatMap(each -> each instanceof Condition.OnValues on && on.test() instanceof Guard.PathOutside outside
                        ? Stream.of(outside.roots().written())
                        : Stream.empty())
                .findFirst()
                .orElse(List.of());
    }
}
