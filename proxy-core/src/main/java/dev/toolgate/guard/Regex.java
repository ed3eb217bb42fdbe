package dev.toolgate.guard;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** As the methods of String, which compile their regex on every call. Each regex must be a constant, since it is kept. */
public final class Regex {
    private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

    private Regex() {}

    public static boolean matches(String text, String regex) {
        return compiled(regex).matcher(text).matches();
    }

    public static String replaceFirst(String text, String regex, String replacement) {
        return compiled(regex).matcher(text).replaceFirst(replacement);
    }

    public static String replaceAll(String text, String regex, String replacement) {
        return compiled(regex).matcher(text).replaceAll(replacement);
    }

    private static Pattern compiled(String regex) {
        Pattern known = COMPILED.get(regex);
        return known != null ? known : COMPILED.computeIfAbsent(regex, Pattern::compile);
    }
}
