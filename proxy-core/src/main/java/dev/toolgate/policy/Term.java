package dev.toolgate.policy;

import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One glob or regex of a pattern, compiled. */
public final class Term {
    /** A glob or a regex must match the whole text; a search may be found anywhere in it. */
    public enum Kind {
        GLOB,
        REGEX,
        SEARCH
    }

    private static final Pattern NOT_LITERAL = Pattern.compile(
            "\\\\[a-zA-Z]|\\[(?:\\\\.|[^]])*+]|\\(\\?(?:P?<\\w+>|<?[=!]|[a-z-]*[:)])|\\{[\\d,]+}|(\\\\.)|[.*+?^$|()]");

    private final Kind kind;
    private final String text;
    private final boolean caseSensitive;
    private final Function<String, Truth> matcher;
    private final int literalLength;

    /** Throws IllegalArgumentException, with words for the operator, if a regex cannot be used. */
    public Term(Kind kind, String text, boolean caseSensitive) {
        this.kind = kind;
        this.text = text;
        this.caseSensitive = caseSensitive;
        this.matcher = kind == Kind.GLOB
                ? glob(text, caseSensitive)
                : BoundedRegex.compile(text, kind == Kind.REGEX, caseSensitive);
        this.literalLength = countLiterals(kind, text);
    }

    public Kind kind() {
        return kind;
    }

    public String text() {
        return text;
    }

    public boolean caseSensitive() {
        return caseSensitive;
    }

    public Truth matches(String candidate) {
        return matcher.apply(candidate);
    }

    int literalLength() {
        return literalLength;
    }

    private static int countLiterals(Kind kind, String text) {
        if (kind == Kind.GLOB) return text.replace("*", "").length();
        return NOT_LITERAL
                .matcher(text)
                .replaceAll(syntax -> syntax.group(1) == null ? "" : "_")
                .length();
    }

    private static Function<String, Truth> glob(String glob, boolean caseSensitive) {
        UnaryOperator<String> fold = caseSensitive ? text -> text : text -> text.toLowerCase(Locale.ROOT);
        String[] parts = fold.apply(glob).split("\\*", -1);
        return text -> Truth.of(fits(parts, fold.apply(text)));
    }

    private static boolean fits(String[] parts, String text) {
        if (parts.length == 1) return text.equals(parts[0]);
        if (!text.startsWith(parts[0])) return false;
        int at = parts[0].length();
        for (int i = 1; i < parts.length - 1; i++) {
            at = text.indexOf(parts[i], at);
            if (at < 0) return false;
            at += parts[i].length();
        }
        String last = parts[parts.length - 1];
        return text.length() - last.length() >= at && text.endsWith(last);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Term term
                && kind == term.kind
                && text.equals(term.text)
                && caseSensitive == term.caseSensitive;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, text, caseSensitive);
    }

    @Override
    public String toString() {
        return kind + " " + text;
    }
}
