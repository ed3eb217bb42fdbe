package dev.toolgate.guard.shell;

import java.util.regex.Pattern;

/** Private-use characters that stand, in an argument, a variable or a pipe, for text that only a run would tell. */
final class Placeholders {
    /** Comes from the agent's environment, or is as plain as a date or a file's name. */
    static final String AMBIENT = "\uE000";

    static final String COMPUTED = "\uE001";
    static final String DOWNLOADED = "\uE002";
    /** The ids of all or most processes. */
    static final String PROCESSES = "\uE003";

    private static final Pattern RESERVED = Pattern.compile("[\uE000-\uE00F]");

    private Placeholders() {}

    static String strip(String text) {
        return RESERVED.matcher(text).replaceAll("_");
    }

    static boolean any(String text) {
        return RESERVED.matcher(text).find();
    }

    /** What is left of {@code text} after some program has worked on it. */
    static String derived(String text) {
        return text.contains(DOWNLOADED) ? DOWNLOADED : text.contains(PROCESSES) ? PROCESSES : COMPUTED;
    }
}
