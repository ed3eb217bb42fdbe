package dev.toolgate.guard.shell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The backslash escapes of {@code $'...'}, printf and echo. */
final class Escapes {
    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\(?:([0-7]{1,3})|(x\\p{XDigit}{1,2}|u\\p{XDigit}{1,4}|U0{4}\\p{XDigit}{4})|([ntr\\\\'\"]))");

    private Escapes() {}

    static String decode(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(Placeholders.strip(String.valueOf(character(found)))));
    }

    private static char character(java.util.regex.MatchResult found) {
        if (found.group(1) != null) return (char) (Integer.parseInt(found.group(1), 8) & 0xFF);
        if (found.group(2) != null)
            return (char) Integer.parseInt(found.group(2).substring(1), 16);
        return "\n\t\r\\'\"".charAt("ntr\\'\"".indexOf(found.group(3)));
    }
}
