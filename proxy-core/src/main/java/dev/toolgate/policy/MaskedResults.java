package dev.toolgate.policy;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Fact;
import dev.toolgate.guard.sensitive.SensitiveKind;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The policies that mask tools' results, and their one rule: a mask is not written over what it stands for. */
final class MaskedResults {
    private static final Condition ONLY_READS = new Condition.OnFact(Fact.COMMANDS, new Guard.ReadOnly(), true, false);

    private final List<Policy> masking;

    MaskedResults(List<Policy> all) {
        masking = all.stream()
                .filter(policy -> policy.mode() == Policy.Mode.ENFORCE
                        && !policy.maskResults().isEmpty())
                .toList();
    }

    boolean any() {
        return !masking.isEmpty();
    }

    Set<SensitiveKind> in(Scope scope) {
        if (masking.isEmpty() || scope.observe()) return Set.of();
        Set<SensitiveKind> kinds = EnumSet.noneOf(SensitiveKind.class);
        for (Policy policy : masking) {
            if (policy.appliesTo().covers(scope) != Truth.FALSE) kinds.addAll(policy.maskResults());
        }
        return kinds;
    }

    /** Null unless the call would write a mask. The agent may have got that through any model or server. */
    @Nullable
    Decision refusal(Scope scope, JudgedCall call) {
        for (Policy policy : masking) {
            if (scope.observe() || policy.appliesTo().agents().matches(scope.agent()) == Truth.FALSE) continue;
            Arguments arguments = call.call().arguments();
            String text = arguments.readable() && arguments.text().contains("\\u")
                    ? arguments.tree().toString()
                    : arguments.text();
            for (SensitiveKind kind : policy.maskResults()) {
                if (text.contains(kind.mask()) && mayWrite(call))
                    return new Decision(
                            Verdict.DENY,
                            policy,
                            "mask_results",
                            "Tool '" + call.call().tool().name() + "' denied: " + kind.mask() + " stands for "
                                    + kind.words()
                                    + " that was hidden from you, and writing it would destroy the real one. Change only the text around it.",
                            null,
                            Decision.Cause.MASK);
            }
        }
        return null;
    }

    private static boolean mayWrite(JudgedCall call) {
        return switch (call.entry().kind()) {
            case WRITE -> true;
            case SHELL -> ONLY_READS.holds(call) != Truth.TRUE;
            case OTHER ->
                !call.facts().of(Fact.PATHS).isEmpty()
                        || !call.facts().of(Fact.COMMANDS).isEmpty();
            default -> false;
        };
    }
}
