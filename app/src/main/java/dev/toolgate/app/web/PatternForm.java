package dev.toolgate.app.web;

import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pattern as it is edited.
 *
 * @param names its leading plain globs, separated by commas; with no terms either, the pattern matches anything
 * @param terms the rest, one to a row
 */
public record PatternForm(String names, List<TermForm> terms) {
    /** Stands for the pattern with no terms, which matches nothing. */
    private static final String NOTHING = "[]";

    public record TermForm(Term.Kind kind, String text, boolean caseSensitive) {
        public List<Choice> kinds() {
            return Choice.of(List.of(Term.Kind.values()), option -> switch (option) {
                case GLOB -> "Wildcard";
                case REGEX -> "Regex, whole";
                case SEARCH -> "Regex, anywhere";
            });
        }

        private @Nullable Term toTerm(FieldErrors errors) {
            if (text.isEmpty()) errors.add("text", "Enter a pattern, or remove this row.");
            return errors.read("text", () -> new Term(kind, OneLine.read(text), caseSensitive));
        }
    }

    public static PatternForm of(TextPattern pattern) {
        List<Term> all = pattern.terms();
        if (all.isEmpty()) return new PatternForm(NOTHING, List.of());
        List<String> names =
                all.stream().takeWhile(PatternForm::isPlain).map(Term::text).toList();
        return new PatternForm(
                String.join(", ", names),
                all.stream()
                        .skip(names.size())
                        .map(term -> new TermForm(term.kind(), OneLine.show(term.text()), term.caseSensitive()))
                        .toList());
    }

    /** For a field that is left empty to match anything. */
    public static PatternForm ofOptional(TextPattern pattern) {
        return pattern.equals(TextPattern.ANY) ? new PatternForm("", List.of()) : of(pattern);
    }

    public static PatternForm read(Submitted form) {
        return new PatternForm(
                form.text("names"),
                form.list(
                        "terms",
                        term -> new TermForm(
                                term.choice("kind", Term.Kind.REGEX),
                                term.text("text"),
                                term.checked("caseSensitive"))));
    }

    public boolean isBlank() {
        return globs().isEmpty() && terms.isEmpty();
    }

    public TextPattern toPattern(FieldErrors errors) {
        if (isBlank()) return TextPattern.ANY;
        List<Term> all = new ArrayList<>(names.equals(NOTHING) ? List.of() : globs());
        all.addAll(errors.readEach("terms", terms, TermForm::toTerm));
        return new TextPattern(all);
    }

    private List<Term> globs() {
        return Stream.of(names.split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .map(name -> new Term(Term.Kind.GLOB, name, false))
                .toList();
    }

    private static boolean isPlain(Term term) {
        String text = term.text();
        return term.kind() == Term.Kind.GLOB
                && !term.caseSensitive()
                && !text.contains(",")
                && !text.equals(NOTHING)
                && text.equals(text.strip())
                && text.equals(OneLine.show(text));
    }
}
