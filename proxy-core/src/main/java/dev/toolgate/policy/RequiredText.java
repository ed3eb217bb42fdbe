package dev.toolgate.policy;

import java.util.Arrays;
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
    /** For Horspool's search: how far it may move on when a place ends in this character. */
    private final byte[] shift = new byte[128];

    RequiredText(String regex) {
        String run = longestRun(LEADING_FLAGS.matcher(regex).replaceFirst(""));
        this.text = run.substring(0, Math.min(LONGEST, run.length()));
        Arrays.fill(shift, (byte) text.length());
        for (int i = 0; i < text.length() - 1; i++) shift[text.charAt(i) | ' '] = (byte) (text.length() - 1 - i);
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

    /** Whether the regex cannot match. */
    boolean isMissingFrom(String candidate) {
        if (text.isEmpty()) return false;
        for (int end = text.length() - 1; end < candidate.length(); ) {
            int same = 0;
            while (same < text.length()
                    && mayEqual(candidate.charAt(end - same), text.charAt(text.length() - 1 - same))) same++;
            if (same == text.length()) return false;
            char last = candidate.charAt(end);
            end += last > 127 ? 1 : shift[last | ' '];
        }
        return true;
    }

    /** Errs towards yes. Case is ignored, and beyond ASCII some characters, such as the Kelvin sign, are another case of a letter. */
    private static boolean mayEqual(char found, char wanted) {
        return found > 127 || (found | ' ') == (wanted | ' ');
    }
}
