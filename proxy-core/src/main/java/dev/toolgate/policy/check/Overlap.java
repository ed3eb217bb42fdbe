package dev.toolgate.policy.check;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Catalog;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.StartsWith;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.ValueTest;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** Whether one call could match two rules. True also where that cannot be ruled out. */
final class Overlap {
    private Overlap() {}

    static boolean of(AppliesTo one, AppliesTo other) {
        return Surface.RULED.stream().anyMatch(surface -> one.mayMeet(surface) && other.mayMeet(surface))
                && of(one.agents(), other.agents())
                && (of(one.models(), other.models()) || namesUpstream(one.models()) || namesUpstream(other.models()))
                && of(one.servers(), other.servers());
    }

    static boolean of(Rule one, Rule other) {
        return of(one.limits().agents(), other.limits().agents())
                && of(one.type(), other.type())
                && of(one.tool(), other.tool())
                && meets(one, other)
                && meets(other, one)
                && one.when().stream()
                        .noneMatch(a -> other.when().stream().anyMatch(b -> exclude(a, b) || exclude(b, a)));
    }

    /** Whether a tool of a kind that the first rule covers could match the second. */
    private static boolean meets(Rule one, Rule other) {
        Set<ToolKind> kinds = EnumSet.noneOf(ToolKind.class);
        for (Term name : one.tool().terms()) {
            ToolKind known = isLiteral(name)
                    ? Catalog.entryOf(new ToolCall(Tool.function(name.text()), Arguments.NONE), false)
                            .kind()
                    : ToolKind.OTHER;
            if (known == ToolKind.OTHER) kinds.addAll(EnumSet.allOf(ToolKind.class));
            else kinds.add(known);
        }
        if (!one.calls().kinds().isEmpty()) kinds.retainAll(one.calls().kinds());
        if (!other.calls().kinds().isEmpty()) kinds.retainAll(other.calls().kinds());
        for (Condition condition : other.when()) {
            if (!(condition instanceof Condition.OnFact on)
                    || on.not()
                    || on.test().equals(new ValueTest.Exists(false))) continue;
            kinds.retainAll(
                    switch (on.fact()) {
                        case COMMANDS -> Set.of(ToolKind.SHELL, ToolKind.OTHER);
                        case HOSTS -> Set.of(ToolKind.SHELL, ToolKind.OTHER, ToolKind.WEB);
                        case WRITES -> Set.of(ToolKind.SHELL, ToolKind.OTHER, ToolKind.WRITE);
                        case READS, PATHS -> Set.of(ToolKind.SHELL, ToolKind.OTHER, ToolKind.WRITE, ToolKind.READ);
                    });
        }
        return !kinds.isEmpty();
    }

    private static boolean exclude(Condition one, Condition other) {
        if (Coverage.contradict(one, other)) return true;
        if (!(one instanceof Condition.OnValues a && other instanceof Condition.OnValues b)
                || a.not()
                || b.not()
                || !a.subject().equals(b.subject())) return false;
        if (a.test() instanceof StartsWith x && b.test() instanceof StartsWith y)
            return a.every()
                    && x.phrases().stream()
                            .noneMatch(p -> y.phrases().stream().anyMatch(q -> p.startsWith(q) || q.startsWith(p)));
        if (!(a.test() instanceof ValueTest.Equals x)
                || a instanceof Condition.OnFact
                || a.subject().toString().matches(".*[*\\[].*")) return false;
        String value = x.expected().asText();
        return b.test() instanceof ValueTest.Equals y
                ? !value.equals(y.expected().asText())
                : b.test() instanceof ValueTest.Contains part
                        && x.expected().isTextual()
                        && !value.toLowerCase(Locale.ROOT).contains(part.text().toLowerCase(Locale.ROOT));
    }

    private static boolean of(TextPattern one, TextPattern other) {
        return one.terms().stream().anyMatch(a -> other.terms().stream().anyMatch(b -> of(a, b)));
    }

    private static boolean of(Term a, Term b) {
        if (isLiteral(a) && b.matches(a.text()) != Truth.FALSE) return true;
        if (isLiteral(b)) return a.matches(b.text()) != Truth.FALSE;
        if (isLiteral(a)) return false;
        if (a.kind() != Term.Kind.GLOB || b.kind() != Term.Kind.GLOB) return true;
        String[] x = a.text().toLowerCase(Locale.ROOT).split("\\*", -1);
        String[] y = b.text().toLowerCase(Locale.ROOT).split("\\*", -1);
        return (x[0].startsWith(y[0]) || y[0].startsWith(x[0]))
                && (x[x.length - 1].endsWith(y[y.length - 1]) || y[y.length - 1].endsWith(x[x.length - 1]));
    }

    /** A model also goes by {@code upstream:model}. */
    private static boolean namesUpstream(TextPattern models) {
        return models.terms().stream().anyMatch(term -> term.text().contains(":"));
    }

    private static boolean isLiteral(Term term) {
        return term.kind() == Term.Kind.GLOB && !term.text().contains("*");
    }
}
