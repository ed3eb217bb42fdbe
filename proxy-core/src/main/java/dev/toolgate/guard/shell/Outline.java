package dev.toolgate.guard.shell;

import dev.toolgate.syntax.Syntax;
import java.util.List;

/**
 * A script with each word and redirection replaced by a name such as {@code w7}. tree-sitter parses this, because its
 * Bash grammar misreads the inside of words: it overlooks backticks in a here-document, splits a word at a line
 * continuation and rejects {@code <<EOF 2>&1 | tail}.
 */
record Outline(String text, List<Token> tokens) {
    /** Mutable because a here-document's body is read at the end of its line. */
    static final class Token {
        /** A redirection's operator, or "" for a word. */
        final String operator;

        Word word;

        Token(String operator, Word word) {
            this.operator = operator;
            this.word = word;
        }
    }

    static final class Malformed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Token token(Syntax word) {
        if (text.charAt(word.from()) != 'w') throw new Malformed();
        int index = 0;
        for (int at = word.from() + 1; at < word.to(); at++) {
            if (text.charAt(at) < '0' || text.charAt(at) > '9') throw new Malformed();
            index = index * 10 + text.charAt(at) - '0';
        }
        return tokens.get(index);
    }
}
