package dev.toolgate.policy;

import dev.toolgate.guard.sensitive.SensitiveKind;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An ordered list of rules, with what to do when none matches and how a block is shown.
 *
 * @param fallback the document's {@code default}: next, allow or deny
 * @param message a template for the refusal; null for the stock one
 * @param maskResults what is taken out of tools' results before a model gets them
 */
public record Policy(
        String name,
        Mode mode,
        int priority,
        AppliesTo appliesTo,
        List<Rule> rules,
        Action fallback,
        Definitions definitions,
        OnBlock onBlock,
        @Nullable String message,
        List<SavedTest> tests,
        Set<SensitiveKind> maskResults) {

    public enum Mode {
        ENFORCE,
        SHADOW,
        OFF
    }

    /** What becomes of the definition of a tool that no arguments could get through. */
    public enum Definitions {
        STRIP,
        KEEP,
        REJECT
    }

    /** How a denied call is answered. Where the calls of one reply differ, the later constant wins. */
    public enum OnBlock {
        RETRY,
        REWRITE,
        ERROR
    }

    public Policy {
        rules = List.copyOf(rules);
        tests = List.copyOf(tests);
        maskResults = Set.copyOf(maskResults);
    }

    /** An enforcing policy for all traffic, with every other setting at its default. */
    public static Policy of(String name, List<Rule> rules) {
        return new Policy(
                name,
                Mode.ENFORCE,
                0,
                AppliesTo.EVERYTHING,
                rules,
                Action.NEXT,
                Definitions.STRIP,
                OnBlock.REWRITE,
                null,
                List.of(),
                Set.of());
    }

    public Policy withMode(Mode other) {
        return new Policy(
                name, other, priority, appliesTo, rules, fallback, definitions, onBlock, message, tests, maskResults);
    }

    public Policy withRules(List<Rule> other) {
        return new Policy(
                name, mode, priority, appliesTo, other, fallback, definitions, onBlock, message, tests, maskResults);
    }

    public Policy withTests(List<SavedTest> other) {
        return new Policy(
                name, mode, priority, appliesTo, rules, fallback, definitions, onBlock, message, other, maskResults);
    }

    public Policy withScope(String otherName, AppliesTo other) {
        return new Policy(
                otherName, mode, priority, other, rules, fallback, definitions, onBlock, message, tests, maskResults);
    }

    public Policy withPriority(int other) {
        return new Policy(
                name, mode, other, appliesTo, rules, fallback, definitions, onBlock, message, tests, maskResults);
    }
}
