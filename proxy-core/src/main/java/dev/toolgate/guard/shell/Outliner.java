package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.shell.Outline.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Splits a script into operators, keywords and words, to make its {@link Outline}. */
final class Outliner {
    private static final Regex REDIRECTION =
            new Regex("(?:\\d{1,4}|\\{\\w{1,40}})?(<<<|<<-|<<|<>|<&|>&|>>|>\\||&>>|&>|<(?!\\()|>(?!\\())");
    /** Longest first. */
    private static final String[] OPERATORS = {";;&", ";;", ";&", "&&", "||", "|&", ";", "&", "|", "(", ")"};

    private static final Regex EMPTY_PARENTHESES = new Regex("\\([ \t]*+\\)");
    private static final Set<String> OPENERS = Set.of("if", "then", "elif", "else", "while", "until", "do", "{");
    private static final Set<String> CLOSERS = Set.of("fi", "done", "esac", "}");

    /** What the next word would be. */
    private enum Place {
        COMMAND,
        ARGUMENT,
        AFTER_COMPOUND,
        FUNCTION_NAME,
        LOOP_NAME,
        LOOP_IN,
        CASE_SUBJECT,
        CASE_IN,
        PATTERN
    }

    private record HereDocument(Token token, boolean stripTabs) {}

    private final WordReader in;
    private final StringBuilder text = new StringBuilder(128);
    private final List<Token> tokens = new ArrayList<>();
    private final List<HereDocument> pending = new ArrayList<>();
    private Place place = Place.COMMAND;
    private int parentheses;

    Outliner(WordReader in) {
        this.in = in;
    }

    /** Reads to the end of the text or, in a substitution, through its closing parenthesis. */
    Outline read(boolean substitution) {
        while (in.skipBlanks()) {
            if (in.take("\n")) newline();
            else if (parentheses == 0 && place != Place.PATTERN && in.take(")")) {
                if (!substitution) throw new Outline.Malformed();
                return new Outline(text.toString(), tokens);
            } else if (in.atPlainWord() || (!arithmetic() && !redirection() && !operator())) word(in.word());
        }
        if (substitution) throw new Outline.Malformed();
        for (HereDocument document : pending) document.token().word = Word.of("");
        return new Outline(text.toString(), tokens);
    }

    private void newline() {
        if (place == Place.ARGUMENT || place == Place.AFTER_COMPOUND) emit(";", Place.COMMAND);
        if (place != Place.LOOP_IN && place != Place.CASE_IN) text.append('\n');
        for (HereDocument document : pending)
            document.token().word = in.hereDocument(document.token().word, document.stripTabs());
        pending.clear();
    }

    private boolean arithmetic() {
        Word sum = place == Place.COMMAND || place == Place.LOOP_NAME ? in.arithmetic("((") : null;
        if (sum == null) return false;
        boolean loop = place == Place.LOOP_NAME;
        emit(name(Word.of(":")) + (loop ? " in " : " ") + name(sum), loop ? Place.LOOP_IN : Place.ARGUMENT);
        return true;
    }

    private boolean redirection() {
        Matcher found = in.at("&&") ? null : in.take(REDIRECTION);
        if (found == null) return false;
        String operator = found.group(1);
        in.skipBlanks();
        Token token = new Token(operator, in.word());
        if (operator.equals("<<") || operator.equals("<<-"))
            pending.add(new HereDocument(token, operator.endsWith("-")));
        if (place == Place.AFTER_COMPOUND) emit("> " + name(token), place);
        else emit(name(token), Place.ARGUMENT);
        return true;
    }

    private boolean operator() {
        if (in.at("<(") || in.at(">(")) return false;
        if (in.at("(") && in.take(EMPTY_PARENTHESES) != null) {
            emit("()", Place.COMMAND);
            return true;
        }
        String operator = takeOperator();
        if (operator == null) return false;
        if (place == Place.PATTERN)
            emit(operator.equals("(") ? "" : operator, operator.equals(")") ? Place.COMMAND : place);
        else
            switch (operator) {
                case "(" -> {
                    parentheses++;
                    emit("(", Place.COMMAND);
                }
                case ")" -> {
                    parentheses--;
                    emit(")", Place.AFTER_COMPOUND);
                }
                case ";;", ";&", ";;&" -> emit(";;", Place.PATTERN);
                default -> emit(operator, Place.COMMAND);
            }
        return true;
    }

    private @Nullable String takeOperator() {
        for (String operator : OPERATORS) {
            if (in.take(operator)) return operator;
        }
        return null;
    }

    private void word(Word word) {
        String bare = word.bare();
        switch (place) {
            case COMMAND, AFTER_COMPOUND -> first(word, bare);
            case ARGUMENT -> emit(name(word), place);
            case FUNCTION_NAME -> emit(name(word), Place.COMMAND);
            case LOOP_NAME -> emit(name(word), Place.LOOP_IN);
            case LOOP_IN -> {
                // The grammar wants a word after "in"; this one expands to nothing.
                if (bare.equals("do")) emit("; do", Place.COMMAND);
                else emit(keyword(bare, "in") + " " + name(new Word(List.of())), Place.ARGUMENT);
            }
            case CASE_SUBJECT -> emit(name(word), Place.CASE_IN);
            case CASE_IN -> emit(keyword(bare, "in"), Place.PATTERN);
            case PATTERN -> {
                if (bare.equals("esac")) emit(bare, Place.AFTER_COMPOUND);
                else emit(name(word), place);
            }
        }
    }

    private static String keyword(String found, String wanted) {
        if (!found.equals(wanted)) throw new Outline.Malformed();
        return wanted;
    }

    private void first(Word word, String bare) {
        if (OPENERS.contains(bare) || CLOSERS.contains(bare)) {
            if (place == Place.AFTER_COMPOUND) text.append("; ");
            emit(bare, OPENERS.contains(bare) ? Place.COMMAND : Place.AFTER_COMPOUND);
            return;
        }
        switch (bare) {
            case "!", "coproc" -> {}
            case "time" -> {
                in.skipBlanks();
                if (!in.take("-p ") && in.at("-")) emit(name(word), Place.ARGUMENT);
            }
            case "for", "select" -> emit("for", Place.LOOP_NAME);
            case "case" -> emit(bare, Place.CASE_SUBJECT);
            case "function" -> emit(bare, Place.FUNCTION_NAME);
            case "[[" -> test();
            default -> emit(name(word), Place.ARGUMENT);
        }
    }

    /** In {@code [[ ]]} operators are only text, and all that can run is a substitution. */
    private void test() {
        emit(name(Word.of("test")), Place.ARGUMENT);
        while (in.skipBlanks()) {
            if (!in.at("<(")
                    && !in.at(">(")
                    && (takeOperator() != null || in.take("<") || in.take(">") || in.take("\n"))) continue;
            Word word = in.word();
            if (word.bare().equals("]]")) {
                place = Place.AFTER_COMPOUND;
                return;
            }
            emit(name(word), place);
        }
        throw new Outline.Malformed();
    }

    private String name(Word word) {
        return name(new Token("", word));
    }

    private String name(Token token) {
        tokens.add(token);
        return "w" + (tokens.size() - 1);
    }

    private void emit(String piece, Place next) {
        text.append(piece).append(' ');
        place = next;
    }
}
