package dev.toolgate.guard;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A regex that turns most text down by its first character, with no matcher. The static methods are those of String, which
 * compile their regex on every call; each regex given to them must be a constant, since it is kept.
 */
public final class Regex {
    private static final Map<String, Regex> COMPILED = new ConcurrentHashMap<>();
    private static final byte MAY = 1;
    private static final byte NEVER = 2;

    private final Pattern pattern;
    /** Whether a match can begin with each ASCII character. The pattern is asked as they come, and threads that race write the same. */
    private final byte[] openings = new byte[128];

    public Regex(String regex) {
        this.pattern = Pattern.compile(regex);
    }

    /** The regex in a table's field, or null if the row lacks the field. */
    public static @Nullable Regex in(JsonNode field) {
        return field.isMissingNode() ? null : new Regex(field.asText());
    }

    public static boolean matches(String text, String regex) {
        return compiled(regex).matches(text);
    }

    public static String replaceFirst(String text, String regex, String replacement) {
        return compiled(regex).pattern.matcher(text).replaceFirst(replacement);
    }

    public static String replaceAll(String text, String regex, String replacement) {
        return compiled(regex).pattern.matcher(text).replaceAll(replacement);
    }

    public boolean matches(String text) {
        return mayBegin(text, 0) && pattern.matcher(text).matches();
    }

    public boolean matchesAny(List<String> texts) {
        for (int i = 0; i < texts.size(); i++) {
            if (matches(texts.get(i))) return true;
        }
        return false;
    }

    /** The match that begins at this position, if any. It sees nothing before there. */
    public @Nullable Matcher at(String text, int from) {
        if (!mayBegin(text, from)) return null;
        Matcher found = pattern.matcher(text).region(from, text.length());
        return found.lookingAt() ? found : null;
    }

    private boolean mayBegin(String text, int at) {
        if (at == text.length() || text.charAt(at) >= openings.length) return true;
        char first = text.charAt(at);
        if (openings[first] == 0) {
            Matcher alone = pattern.matcher(String.valueOf(first));

            openings[first] = alone.lookingAt() || alone.hitEnd() ? MAY : NEVER;
        }
        return openings[first] != NEVER;
    }

    private static Regex compiled(String regex) {
        Regex known = COMPILED.get(regex);
        return known != null ? known : COMPILED.computeIfAbsent(regex, Regex::new);
    }
}
