package dev.toolgate.guard.shell;

import dev.toolgate.guard.path.PathUse;
import java.util.regex.Pattern;

/** Private-use characters that stand, in an argument, a variable or a pipe, for text that only a run would tell. */
final class Placeholders {
    /** Comes from the agent's environment, or is as plain as a date or a file's name. */
    static final String AMBIENT = "\uE000";

    static final String COMPUTED = "\uE001";
    static final String DOWNLOADED = "\uE002";
    /** The ids of all or most processes. */
    static final String PROCESSES = "\uE003";

    /** Starts a path in the working folder. */
    static final String HERE = "\uE004";
    /** Ends a pattern that stands for the names of the files that match it. */
    static final String FOUND = "\uE006";
    /** {@code $TMPDIR}, which may be unset. */
    static final String TEMP = "\uE005";

    private static final Pattern RESERVED = Pattern.compile("[\uE000-\uE00F]");

    private Placeholders() {}

    static String strip(String text) {
        return any(text) ? RESERVED.matcher(text).replaceAll("_") : text;
    }

    static boolean any(String text) {
        for (int i = 0; i < text.length(); i++) {
            if ((text.charAt(i) & 0xFFF0) == 0xE000) return true;
        }
        return false;
    }

    /** The text as a rule and an operator see it. */
    static String shown(String text) {
        if (!any(text)) return text;
        boolean relative =
                text.startsWith(HERE + "/") && text.length() > 2 && text.charAt(2) != '~' && !any(text.substring(2, 3));
        String rest = relative ? text.substring(2) : text;
        if (!any(rest)) return rest;
        String known = rest.replace(HERE, ".").replace(TEMP, "/tmp").replace(FOUND, "");
        return any(known) ? RESERVED.matcher(known).replaceAll(PathUse.UNKNOWN) : known;
    }

    /** What is left of {@code text} after some program has worked on it. */
    static String derived(String text) {
        return text.contains(DOWNLOADED) ? DOWNLOADED : text.contains(PROCESSES) ? PROCESSES : COMPUTED;
    }
}
