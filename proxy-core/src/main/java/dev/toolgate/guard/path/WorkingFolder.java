package dev.toolgate.guard.path;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.guard.Regex;
import java.net.URLDecoder;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** The folder that an agent works in, if its client has said, and the reading of paths from there. */
public final class WorkingFolder {
    public static final WorkingFolder NONE = new WorkingFolder(ParsedPath.HERE);

    private static final int LONGEST = 1000;
    private static final Regex FILE_URL = new Regex("(?is)file:(?://([^/]*))?(.*)");
    private static final Regex VARIABLE = new Regex(
            "(?is)(?!\\$HOME\\b|\\$\\{HOME}|%USERPROFILE%|\\$env:USERPROFILE)(?:\\$[\\w:]++[/\\\\]|\\$[{(]|%\\w++%|`).*");
    private static final Regex ON_WINDOWS = new Regex("[A-Za-z]:|\\\\\\\\");

    final ParsedPath path;
    private final @Nullable ParsedPath home;

    private WorkingFolder(ParsedPath path) {
        this.path = path;
        ParsedPath inHome = path.inHome();
        this.home = inHome == null
                ? null
                : new ParsedPath(
                        path.anchor(),
                        path.names()
                                .subList(0, path.names().size() - inHome.names().size()));
    }

    /** None unless it is an absolute path. A root and a home folder are none too: they would take in too much. */
    public static WorkingFolder of(String text) {
        if (text.isEmpty() || text.length() > LONGEST || text.contains("*")) return NONE;
        ParsedPath path = ParsedPath.of(text.strip(), ParsedPath.HERE, isOnWindows(text.strip()));
        ParsedPath inHome = path.inHome();
        boolean wide = path.names().isEmpty()
                || (inHome != null && inHome.names().isEmpty())
                || Regex.matches(path.text(), "(?i)([a-z]:)?/(home|users)");
        return wide || !(path.anchor().equals("/") || path.isWindows()) ? NONE : new WorkingFolder(path);
    }

    public boolean isKnown() {
        return !path.equals(ParsedPath.HERE);
    }

    /** "" for none. */
    public String text() {
        return isKnown() ? path.text() : "";
    }

    /** The path with its dots resolved, and absolute where that can be told. */
    public String absolute(String text) {
        String local = local(text);
        return local == null ? text : place(local).text();
    }

    /** The path from this folder on, if it lies inside; otherwise as {@link #absolute} gives it. */
    public String relative(String text) {
        String local = local(text);
        if (local == null) return text;
        ParsedPath place = place(local);
        return path.holds(place)
                ? new ParsedPath(
                                ".",
                                place.names()
                                        .subList(
                                                path.names().size(),
                                                place.names().size()))
                        .text()
                : place.text();
    }

    /** The path that a text names; null where it starts at a place that only a run would tell. */
    public static @Nullable String local(String text) {
        if (text.indexOf('\0') >= 0 || text.startsWith(PathUse.UNKNOWN) || VARIABLE.matches(text)) return null;
        Matcher url = FILE_URL.at(text, 0);
        if (url == null) return text;
        String host = requireNonNullElse(url.group(1), "");
        try {
            String decoded =
                    URLDecoder.decode(url.group(2).replace("+", "%2B"), UTF_8).replaceFirst("^/(?=[A-Za-z]:)", "");
            if (decoded.indexOf('\0') >= 0) return null;
            if (host.isEmpty() || host.equalsIgnoreCase("localhost")) return decoded;
            return (host.endsWith(":") ? "" : "\\\\") + host + decoded;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    ParsedPath place(String text) {
        return place(text, path, true);
    }

    /** {@code ~} is this folder's own home. */
    ParsedPath place(String text, ParsedPath from, boolean windows) {
        ParsedPath place = ParsedPath.of(text, from, windows);
        return home != null && place.anchor().equals("~") ? home.then(String.join("/", place.names()), false) : place;
    }

    static boolean isOnWindows(String text) {
        return ON_WINDOWS.at(text, 0) != null;
    }
}
