package dev.toolgate.policy;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run of plain characters that every match of an RE2 regex must hold. Looking for it is many times quicker than the
 * regex, and settles most texts. Where the regex has any syntax that is not listed here, nothing is required.
 */
final class RequiredText {
    private static final int LONGEST = 24;
    private static final Pattern LEADING_FLAGS = Pattern.compile("^\\(\\?[ims]+\\)");
    private static final Pattern TOKEN = Pattern.compile(
            "(?<plain>[ -~&&[^\\\\.\\[\\]{}()*+?^$|]]|\\\\\\p{Punct})"
                    + "|(?<repeat>[*+?]|\\{\\d+(?:,\\d*)?})"
                    + "|\\\\[bBsSwWdDAznrt]|[.^$|)]|\\((?:\\?:|(?!\\?))|\\[\\^?+(?:[^\\[\\]\\\\]|\\\\[\\p{Punct}sSwWdDnrt])++]");

    private final String text;

    RequiredText(String regex) {
        String run = longestRun(LEADING_FLAGS.matcher(regex).replaceFirst(""));
        this.text = run.substring(0, Math.min(LONGEST, run.length()));
    }

    private static String longestRun(String regex) {
        String longest = "";
        StringBuilder run = new StringBuilder();
        Matcher token = TOKEN.matcher(regex);
        for (int at = 0, depth = 0; at < regex.length(); at = token.end()) {
            if (!token.region(at, regex.length()).lookingAt()) return "";
            char first = regex.charAt(at);
            if (first == '|' && depth == 0) return "";
            if (first == '(') depth++;
            if (first == ')') depth--;
            if (depth == 0 && token.group("plain") != null) {
                run.append(regex.charAt(token.end() - 1));
                continue;
            }
            if (token.group("repeat") != null) run.setLength(Math.max(0, run.length() - 1));
            if (run.length() > longest.length()) longest = run.toString();
            run.setLength(0);
        }
        return run.length() > longest.length() ? run.toString() : longest;
    }

    /** Whether the regex cannot match. A text beyond ASCII is left to the regex, which knows more pairs of cases. */
    boolean isMissingFrom(String candidate) {
        if (text.isEmpty()) return false;
        int first = text.charAt(0) | ' ';
        for (int i = 0; i < candidate.length(); i++) {
            char c = candidate.charAt(i);
            if (c > 127 || ((c | ' ') == first && candidate.regionMatches(true, i, text, 0, text.length())))
                return false;
        }
        return true;
    }
}
