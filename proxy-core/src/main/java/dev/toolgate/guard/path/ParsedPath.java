package dev.toolgate.guard.path;

import dev.toolgate.guard.Regex;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path with its dots resolved.
 *
 * @param anchor where it starts: "/", "~", a drive such as "c:", a share's host such as "//host", or "." for the working folder
 */
record ParsedPath(String anchor, List<String> names) {
    private static final Regex HOME =
            new Regex("(?i)(?:~|\\$HOME|\\$\\{HOME}|%USERPROFILE%|\\$env:USERPROFILE)(?=/|$)");
    private static final Regex ELSEWHERE = new Regex("(?:~[\\w.+-]+(?=/|$))|[A-Za-z]:");
    private static final Regex SHARE = new Regex("//[^/]+");
    private static final Pattern DEVICE_PREFIX = Pattern.compile("(?i)^//[?.]/(?:(?=[a-z]:)|(UNC/))");

    static final ParsedPath HERE = new ParsedPath(".", List.of());

    /** With {@code windows}, a backslash separates names too, and Windows' other spellings count. */
    static ParsedPath of(String text, ParsedPath from, boolean windows) {
        String path = windows ? text.replace('\\', '/') : text;
        if (windows && path.startsWith("//"))
            path = DEVICE_PREFIX.matcher(path).replaceFirst(prefix -> prefix.group(1) == null ? "" : "//");
        Matcher home = HOME.at(path, 0);
        if (home != null) return new ParsedPath("~", List.of()).then(path.substring(home.end()), windows);
        Matcher other =
                (path.startsWith("//") && (from.isWindows() || text.startsWith("\\")) ? SHARE : ELSEWHERE).at(path, 0);
        if (other != null) {
            String rest = path.substring(other.end());
            // "C:name" is relative to that drive's own working folder, which could be anywhere.
            String anchor =
                    other.group().toLowerCase(Locale.ROOT) + (rest.isEmpty() || rest.startsWith("/") ? "" : "?");
            return new ParsedPath(anchor, List.of()).then(rest, windows);
        }
        if (!path.startsWith("/")) return from.then(path, windows);
        // As Git's Bash writes a drive.
        if (from.isWindows() && Regex.matches(path, "(?s)/[A-Za-z](/.*)?"))
            return new ParsedPath(path.substring(1, 2).toLowerCase(Locale.ROOT) + ":", List.of())
                    .then(path.substring(2), windows);
        return new ParsedPath(from.isWindows() ? from.anchor : "/", List.of()).then(path, windows);
    }

    ParsedPath then(String relative, boolean windows) {
        List<String> all = new ArrayList<>(names);
        for (String written : relative.split("/", -1)) {
            String name = windows && written.startsWith(".") ? written.stripTrailing() : written;
            if (name.isEmpty() || name.equals(".")) continue;
            boolean up = name.equals("..");
            if (up && !all.isEmpty() && !all.get(all.size() - 1).equals("..")) all.remove(all.size() - 1);
            else if (!up || !(anchor.equals("/") || isWindows())) all.add(name);
        }
        // On macOS these are links into /private.
        if (anchor.equals("/")
                && all.size() > 1
                && all.get(0).equals("private")
                && Regex.matches(all.get(1), "tmp|var|etc")) all.remove(0);
        return new ParsedPath(anchor, all);
    }

    /** The same place under {@code ~}, if it lies in any usual home folder. */
    @Nullable
    ParsedPath inHome() {
        int depth = names.isEmpty()
                ? -1
                : anchor.equals("/") && names.get(0).equals("root")
                        ? 1
                        : (anchor.equals("/") && Regex.matches(names.get(0), "home|Users"))
                                        || (anchor.endsWith(":") && names.get(0).equalsIgnoreCase("users"))
                                ? 2
                                : -1;
        if (anchor.startsWith("~")) depth = 0;
        return depth < 0 || names.size() < depth ? null : new ParsedPath("~", names.subList(depth, names.size()));
    }

    String text() {
        String rest = String.join("/", names);
        if (anchor.equals(".")) return rest.isEmpty() ? "." : rest;
        if (anchor.equals("/")) return "/" + rest;
        return (anchor.endsWith(":") ? anchor.toUpperCase(Locale.ROOT) : anchor)
                + (rest.isEmpty() && anchor.startsWith("~") ? "" : "/" + rest);
    }

    boolean isWindows() {
        return anchor.endsWith(":") || anchor.startsWith("//");
    }

    /** Compares whole names, so that /srv/app does not hold /srv/app-old. A name of {@code *} stands for any. */
    boolean holds(ParsedPath other) {
        if (!anchor.equals(other.anchor) || other.names.size() < names.size()) return false;
        if (other.names.size() > names.size() && other.names.get(names.size()).equals("..")) return false;
        for (int i = 0; i < names.size(); i++) {
            String own = names.get(i);
            String given = other.names.get(i);
            if (own.equals("*") ? given.equals("..") : isWindows() ? !own.equalsIgnoreCase(given) : !own.equals(given))
                return false;
        }
        return true;
    }
}
