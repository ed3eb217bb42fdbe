package dev.toolgate.policy.check;

import dev.toolgate.policy.Action;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.ValueTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Finds patterns that match more than they seem to. */
public final class LoosePatterns {
    public static final String FOUND_ANYWHERE = "found anywhere in a tool's name";

    /** Names that hold the start of a common pattern by chance. */
    private static final List<String> LOOKALIKES =
            List.of("confirm_order", "thread_delete", "budget_set", "undelete_item", "blacklist_add", "research_topic");

    private static final List<String> WORDS =
            List.of("format", "add", "result", "false", "push", "description", "locate");

    private LoosePatterns() {}

    /** Whether it reads like a name's start, but may be found in the middle of one. */
    public static boolean isUnanchored(Term term) {
        return term.kind() == Term.Kind.SEARCH
                && term.text().matches("(?s)[\\w(\\[].*")
                && !term.text().matches("(?s)(?:\\(\\?\\w+\\))?\\(*\\^.*");
    }

    /** A name that it matches by chance, in brackets; empty if none is known. */
    public static String example(Term term, Action action) {
        String verb = action == Action.ALLOW ? "allows " : action == Action.DENY ? "blocks " : "matches ";
        return LOOKALIKES.stream()
                .filter(name -> term.matches(name) == Truth.TRUE && term.matches(name.substring(1)) == Truth.TRUE)
                .findFirst()
                .map(name -> " (also " + verb + name + ")")
                .orElse("");
    }

    static List<Warning> in(Policy policy, Rule rule) {
        List<Warning> found = new ArrayList<>();
        String lead = Warning.about(policy, rule) + " matches more than it seems to: ";
        for (Term term : rule.tool().terms()) {
            String quoted = Warning.quote(term.text());
            if (isUnanchored(term) || isInsideAWord(term))
                found.add(new Warning(
                        policy.name(),
                        lead + quoted + " is " + FOUND_ANYWHERE + example(term, rule.action()) + ".",
                        List.of(FOUND_ANYWHERE, quoted)));
            else if (term.kind() != Term.Kind.GLOB && term.text().matches("\\^?[\\w-]+(\\.[\\w-]+)++\\$?"))
                found.add(new Warning(
                        policy,
                        lead + "a dot in the regex " + quoted + " stands for any character. Write \\. for a dot."));
        }
        for (Condition condition : rule.when()) {
            if (condition instanceof Condition.OnValues on
                    && on.test() instanceof ValueTest.Contains contains
                    && contains.text().matches("[a-z]{2,3}"))
                WORDS.stream()
                        .filter(word -> word.indexOf(contains.text()) > 0)
                        .findFirst()
                        .ifPresent(word -> found.add(new Warning(
                                policy,
                                lead + Warning.quote(contains.text()) + " is also found inside words, such as " + word
                                        + ".")));
        }
        return found;
    }

    private static boolean isInsideAWord(Term term) {
        return term.kind() == Term.Kind.GLOB
                && term.text().matches("\\*[a-zA-Z]\\w*\\*")
                && LOOKALIKES.stream()
                        .anyMatch(name -> term.matches(name) == Truth.TRUE
                                && !("_" + name)
                                        .contains("_"
                                                + term.text().replace("*", "").toLowerCase(Locale.ROOT)));
    }
}
