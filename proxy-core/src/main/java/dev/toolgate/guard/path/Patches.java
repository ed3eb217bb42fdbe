package dev.toolgate.guard.path;

import dev.toolgate.guard.Regex;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The files that a patch changes, in Codex's form or as a unified diff. */
public final class Patches {
    private static final Pattern PATCH_PATH =
            Pattern.compile("(?md)^[^\\S\\n]*+\\*\\*\\* (?:(?:Add|Update|Delete) File|Move to):(.*)$");
    private static final Pattern DIFF_PATH =
            Pattern.compile("(?md)^--- (?:a/)?([^\\t\\n]*+).*+\\n\\+\\+\\+ (?:b/)?([^\\t\\n]*+)");

    private Patches() {}

    public static List<String> filesOf(String text) {
        List<String> paths = new ArrayList<>();
        if (!text.contains("*** ") && !text.contains("--- ")) return paths;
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
        paths.removeIf("/dev/null"::equals);
        return paths;
    }

    /** For a text that is one path, or a patch that names several. */
    public static List<String> pathsIn(String text) {
        List<String> paths = filesOf(text);
        // Text that only holds a patch's line somewhere may still be used as a path.
        if (paths.isEmpty() || !Regex.matches(text.stripLeading(), "(?s)(?:\\*\\*\\* |--- |diff |Index: ).*"))
            paths.add(text.strip());
        return paths;
    }
}
