package dev.toolgate.guard.path;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folders that paths must stay in. A relative path starts from the first. */
public record Roots(List<String> written) {
    /** A path that is outside, or with {@code certain} false one that cannot be placed. */
    public record Stray(String path, boolean certain) {}

    private static final Pattern PATCH_PATH =
            Pattern.compile("(?md)^[^\\S\\n]*+\\*\\*\\* (?:(?:Add|Update|Delete) File|Move to):(.*)$");
    private static final Pattern DIFF_PATH =
            Pattern.compile("(?md)^--- (?:a/)?([^\\t\\n]*+).*+\\n\\+\\+\\+ (?:b/)?([^\\t\\n]*+)");
    private static final Pattern FILE_URL = Pattern.compile("(?is)file:(?://([^/]*))?(.*)");
    private static final Pattern VARIABLE = Pattern.compile(
            "(?is)(?!\\$HOME\\b|\\$\\{HOME}|%USERPROFILE%|\\$env:USERPROFILE)(?:\\$[\\w:]++[/\\\\]|\\$[{(]|%\\w++%|`).*");

    /** Throws IllegalArgumentException, with words for the operator. */
    public Roots {
        written = List.copyOf(written);
        if (written.isEmpty()) throw new IllegalArgumentException("path_outside needs at least one folder");
        for (String root : written) {
            if (root.isBlank()
                    || root.contains("*")
                    || (!root.equals(".") && place(root).anchor().equals("."))) {
                throw new IllegalArgumentException(
                        "'" + root
                                + "' is not a root: write a whole path such as /srv/app, ~/app or C:\\app, or . for the working folder");
            }
        }
    }

    /** The first path in the text that is not inside. The text is one path, or a patch that names several. */
    public @Nullable Stray stray(String text) {
        List<ParsedPath> roots = written.stream().map(Roots::place).toList();
        Stray doubtful = null;
        for (String path : pathsIn(text)) {
            String local = withoutScheme(path);
            if (local == null
                    || local.indexOf('\0') >= 0
                    || VARIABLE.matcher(local).matches()) doubtful = new Stray(path, false);
            else if (isOutside(local, roots)) return new Stray(path, true);
        }
        return doubtful;
    }

    /** Where the roots do not say that the agent is on Windows, a backslash may or may not separate names, and both readings must stay inside. */
    private static boolean isOutside(String path, List<ParsedPath> roots) {
        boolean windows = roots.get(0).isWindows() || path.matches("(?s)[A-Za-z]:.*|\\\\\\\\.*");
        return Stream.of(true, windows)
                .map(reading -> ParsedPath.of(path, roots.get(0), reading))
                .anyMatch(place -> roots.stream().noneMatch(root -> root.holds(place)));
    }

    private static List<String> pathsIn(String text) {
        List<String> paths = new ArrayList<>();
        PATCH_PATH
                .matcher(text)
                .results()
                .forEach(line -> paths.add(line.group(1).strip()));
        if (paths.isEmpty())
            DIFF_PATH
                    .matcher(text)
                    .results()
                    .forEach(pair -> paths.addAll(
                            List.of(pair.group(1).strip(), pair.group(2).strip())));
        boolean patch = !paths.isEmpty() && text.stripLeading().matches("(?s)(?:\\*\\*\\* |--- |diff |Index: ).*");
        paths.removeIf("/dev/null"::equals);
        // Text that only holds a patch's line somewhere may still be used as a path.
        if (!patch) paths.add(text.strip());
        return paths;
    }

    /** Null for a file: URL that cannot be decoded. */
    private static @Nullable String withoutScheme(String path) {
        Matcher url = FILE_URL.matcher(path);
        if (!url.matches()) return path;
        String host = requireNonNullElse(url.group(1), "");
        try {
            String decoded =
                    URLDecoder.decode(url.group(2).replace("+", "%2B"), UTF_8).replaceFirst("^/(?=[A-Za-z]:)", "");
            if (host.isEmpty() || host.equalsIgnoreCase("localhost")) return decoded;
            return (host.endsWith(":") ? "" : "\\\\") + host + decoded;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private static ParsedPath place(String root) {
        return ParsedPath.of(root.strip(), ParsedPath.HERE, true);
    }
}
