package dev.toolgate.guard.shell;

import java.util.List;

/** One shell word before expansion. */
record Word(List<Part> parts) {
    sealed interface Part {}

    record Text(String text, boolean quoted) implements Part {}

    /** @param modifier what follows the name in {@code ${name...}} */
    record Variable(String name, Word modifier, boolean quoted) implements Part {}

    /** @param sign {@code $} for a command substitution, {@code <} or {@code >} for a process substitution */
    record Substitution(char sign, Outline script, boolean quoted) implements Part {}

    record Arithmetic(Word expression) implements Part {}

    record Array(List<Word> items) implements Part {}

    static Word of(String text) {
        return new Word(List.of(new Text(text, true)));
    }

    /** The unquoted text that the word starts with. */
    String start() {
        return !parts.isEmpty() && parts.get(0) instanceof Text first && !first.quoted() ? first.text() : "";
    }

    /** The word if it is all unquoted text, as a keyword is; otherwise "". */
    String bare() {
        return parts.size() == 1 ? start() : "";
    }
}
