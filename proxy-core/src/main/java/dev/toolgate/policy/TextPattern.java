package dev.toolgate.policy;

import java.util.List;
import java.util.stream.Stream;

/** A pattern over a name or a value. It matches where any of its terms does. */
public record TextPattern(List<Term> terms) {
    public static final TextPattern ANY = glob("*");

    public TextPattern {
        terms = List.copyOf(terms);
    }

    public static TextPattern glob(String... globs) {
        return new TextPattern(Stream.of(globs)
                .map(glob -> new Term(Term.Kind.GLOB, glob, false))
                .toList());
    }

    public Truth matches(String text) {
        return Truth.any(terms, term -> term.matches(text));
    }

    public Truth matchesAny(List<String> texts) {
        return Truth.any(texts, this::matches);
    }

    /** Whether this is, or includes, the glob {@code *}. */
    public boolean isAny() {
        return terms.stream()
                .anyMatch(term -> term.kind() == Term.Kind.GLOB && term.text().equals("*"));
    }

    /** The number of literal characters in the narrowest term that matches, or -1 if none does. */
    public int specificityFor(String text) {
        int best = -1;
        for (Term term : terms) {
            if (term.matches(text) == Truth.TRUE) best = Math.max(best, term.literalLength());
        }
        return best;
    }

    /** The number of literal characters in the broadest term. */
    public int specificity() {
        return terms.stream().mapToInt(Term::literalLength).min().orElse(0);
    }
}
