package dev.toolgate.app.document;

import dev.toolgate.app.document.AccessPolicies.Placed;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.check.LoosePatterns;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says where access policies probably do not do what their author meant, or not what their source does. */
final class AccessPolicyWarnings {

    private record Reach(TextPattern models, TextPattern agents) {}

    private AccessPolicyWarnings() {}

    static void aboutLoosePatterns(Value list, List<Term> terms, Action action) {
        List<String> loose = terms.stream()
                .filter(LoosePatterns::isUnanchored)
                .map(term -> Value.quote(term.text()) + LoosePatterns.example(term, action))
                .toList();
        if (!loose.isEmpty())
            list.warn(LoosePatterns.FOUND_ANYWHERE + ": " + String.join(", ", loose)
                    + ". Start a pattern with ^ to match only from the name's start");
    }

    static void aboutOrder(List<Placed> inFile) {
        List<Integer> tried = IntStream.range(0, inFile.size())
                .boxed()
                .sorted(Comparator.comparing(index -> inFile.get(index).policy(), Evaluator.ORDER))
                .toList();
        Map<Reach, Policy> firstFor = new HashMap<>();
        int latest = -1;
        for (int index : tried) {
            Placed placed = inFile.get(index);
            Policy policy = placed.policy();
            if (latest > index && inFile.get(latest).policy().priority() == policy.priority()) {
                placed.place()
                        .warn(
                                Value.quote(inFile.get(latest).policy().name())
                                        + " has the same priority and is more specific, so it is tried before "
                                        + Value.quote(policy.name())
                                        + ". llm-interactive-proxy follows the file's order; to keep that, give them different priorities");
            } else {
                latest = index;
            }
            warnIfHidden(placed, firstFor);
        }
    }

    private static void warnIfHidden(Placed placed, Map<Reach, Policy> firstFor) {
        AppliesTo scope = placed.policy().appliesTo();
        Stream.of(TextPattern.ANY, scope.models())
                .flatMap(models -> Stream.of(TextPattern.ANY, scope.agents()).map(agents -> new Reach(models, agents)))
                .map(firstFor::get)
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(earlier -> placed.place()
                        .warn(Value.quote(placed.policy().name()) + " never decides: "
                                + Value.quote(earlier.name())
                                + " is tried first, covers the same traffic and hides it. Set default: next on "
                                + Value.quote(earlier.name()) + " to hand on the calls that its rules do not match"));
        firstFor.putIfAbsent(new Reach(scope.models(), scope.agents()), placed.policy());
    }
}
