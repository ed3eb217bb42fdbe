package dev.toolgate.app.policies.templates;

import dev.toolgate.app.document.Documents;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import java.util.List;

/** A ready-made policy, with the words that present it. */
record PolicyTemplate(String title, String description, Policy policy) {
    /** A document of one policy, whose first two lines are comments: the title and the description. */
    static PolicyTemplate read(byte[] file) {
        List<String> head = Documents.text(file)
                .lines()
                .limit(2)
                .map(line -> line.substring(1).strip())
                .toList();
        return new PolicyTemplate(
                head.get(0),
                head.get(1),
                Documents.read(file).document().policies().get(0));
    }

    public String name() {
        return policy.name();
    }

    public boolean needsRoot() {
        return policy.rules().stream().flatMap(rule -> rule.when().stream()).anyMatch(PolicyTemplate::hasRoots);
    }

    /** Throws IllegalArgumentException, with words for the operator, if the template needs a root and this is none. */
    Policy rootedAt(String root) {
        if (!needsRoot()) return policy;
        if (root.isBlank()) throw new IllegalArgumentException("Give the project's root folder.");
        var outside = new ValueTest.PathOutside(List.of(root.strip()));
        return policy.withRules(policy.rules().stream()
                .map(rule -> new Rule(
                        rule.id(),
                        rule.tool(),
                        rule.type(),
                        rule.when().stream()
                                .map(each -> rerooted(each, outside))
                                .toList(),
                        rule.action()))
                .toList());
    }

    /** Limits a policy to one agent, whose calls its tests then are. A blank name leaves it for all. */
    static Policy forAgent(Policy policy, String agent) {
        if (agent.isBlank()) return policy;
        String name = agent.strip();
        AppliesTo to = policy.appliesTo();
        return new Policy(
                policy.name() + "-" + name,
                policy.mode(),
                policy.priority(),
                new AppliesTo(
                        to.models(),
                        new TextPattern(List.of(new Term(Term.Kind.GLOB, name, false))),
                        to.servers(),
                        to.surface()),
                policy.rules(),
                policy.fallback(),
                policy.definitions(),
                policy.onBlock(),
                policy.message(),
                policy.tests().stream()
                        .map(test -> new SavedTest(
                                test.tool(),
                                test.arguments(),
                                name,
                                test.model(),
                                test.surface(),
                                test.server(),
                                test.expect()))
                        .toList());
    }

    private static boolean hasRoots(Condition condition) {
        return condition instanceof Condition.OnParam on && on.test() instanceof ValueTest.PathOutside;
    }

    private static Condition rerooted(Condition condition, ValueTest outside) {
        return hasRoots(condition) && condition instanceof Condition.OnParam on
                ? new Condition.OnParam(on.param(), outside, on.every(), on.not())
                : condition;
    }
}
