package dev.toolgate.policy.check;

import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.StartsWith;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.ValueTest;
import java.util.Locale;

/** Whether one thing matches all that another does. False also where that cannot be told. */
final class Coverage {
    private Coverage() {}

    static boolean covers(AppliesTo wide, AppliesTo narrow) {
        return (wide.surface() == null || wide.surface() == narrow.surface())
                && covers(wide.agents(), narrow.agents())
                && covers(wide.models(), narrow.models())
                && covers(wide.servers(), narrow.servers());
    }

    /** For the calls of {@code narrow} whose tool matches {@code name}. */
    static boolean covers(Rule wide, Rule narrow, Term name) {
        return covers(wide.tool(), name)
                && (wide.calls().kinds().isEmpty()
                        || (!narrow.calls().kinds().isEmpty()
                                && wide.calls()
                                        .kinds()
                                        .containsAll(narrow.calls().kinds())))
                && covers(wide.limits().agents(), narrow.limits().agents())
                && wide.limits().until() == null
                && wide.except().isEmpty()
                && covers(wide.type(), narrow.type())
                && wide.when().stream()
                        .allMatch(needed -> narrow.when().stream().anyMatch(given -> implies(given, needed)));
    }

    static boolean contradict(Condition one, Condition other) {
        return one instanceof Condition.OnValues a
                && other instanceof Condition.OnValues b
                && a.subject().equals(b.subject())
                && !a.not()
                && (b.not()
                        ? a.test().equals(b.test()) && a.every() == b.every()
                        : b.test().equals(new ValueTest.Exists(false))
                                && !a.test().equals(b.test()));
    }

    private static boolean covers(TextPattern wide, TextPattern narrow) {
        return narrow.terms().stream().allMatch(term -> covers(wide, term));
    }

    private static boolean covers(TextPattern wide, Term narrow) {
        for (Term term : wide.terms()) {
            boolean glob = term.kind() == Term.Kind.GLOB;
            if (term.equals(narrow) || term.text().equals(glob ? "*" : ".*")) return true;
            // A glob has no literal star, so one that matches another's text takes each of its stars into its own.
            if (narrow.kind() == Term.Kind.GLOB
                    && (glob || !narrow.text().contains("*"))
                    && (narrow.caseSensitive() || !term.caseSensitive())
                    && term.matches(narrow.text()) == Truth.TRUE) return true;
        }
        return false;
    }

    private static boolean implies(Condition given, Condition needed) {
        if (given.equals(needed)) return true;
        return given instanceof Condition.OnValues a
                && needed instanceof Condition.OnValues b
                && a.subject().equals(b.subject())
                && !a.not()
                && !b.not()
                && (a.every() || !b.every())
                && implies(a.test(), b.test());
    }

    private static boolean implies(ValueTest given, ValueTest needed) {
        if (given instanceof StartsWith a && needed instanceof StartsWith b)
            return a.phrases().stream()
                    .allMatch(phrase -> b.phrases().stream().anyMatch(start -> (phrase + " ").startsWith(start + " ")));
        if (given instanceof ValueTest.Contains a && needed instanceof ValueTest.Contains b)
            return a.text().toLowerCase(Locale.ROOT).contains(b.text().toLowerCase(Locale.ROOT));
        if (given instanceof ValueTest.GreaterThan a && needed instanceof ValueTest.GreaterThan b)
            return a.limit().compareTo(b.limit()) >= 0;
        if (given instanceof ValueTest.LessThan a && needed instanceof ValueTest.LessThan b)
            return a.limit().compareTo(b.limit()) <= 0;
        return false;
    }
}
