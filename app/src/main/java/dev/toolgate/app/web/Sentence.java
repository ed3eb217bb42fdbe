package dev.toolgate.app.web;

import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Words with names and values set off among them. Parts are only ever rendered as text. */
public final class Sentence {
    /** Words, or with {@code code} a name or a value. */
    public record Part(String text, boolean code) {}

    private final List<Part> parts = new ArrayList<>();

    public Sentence words(String text) {
        parts.add(new Part(text, false));
        return this;
    }

    public Sentence code(String text) {
        parts.add(new Part(OneLine.show(text), true));
        return this;
    }

    public Sentence pattern(TextPattern pattern) {
        List<Term> terms = pattern.terms();
        if (terms.isEmpty()) words("nothing");
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            if (i > 0) words(i == terms.size() - 1 ? " or " : ", ");
            switch (term.kind()) {
                case GLOB -> code(term.text());
                case REGEX -> words("the regex ").code(term.text());
                case SEARCH -> words("anything with the regex ").code(term.text());
            }
            if (term.caseSensitive()) words(" (match case)");
        }
        return this;
    }

    public List<Part> parts() {
        return Collections.unmodifiableList(parts);
    }
}
