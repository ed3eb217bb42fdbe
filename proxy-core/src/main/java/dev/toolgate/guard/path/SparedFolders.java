package dev.toolgate.guard.path;

import dev.toolgate.guard.Regex;
import java.util.List;
import java.util.regex.Pattern;

/** The folders of {@code except_in}, inside which a deletion is no loss. */
public record SparedFolders(List<String> written) {
    public static final SparedFolders NONE = new SparedFolders(List.of());

    private static final Pattern TEMPORARY = Pattern.compile("(?i)^(?:\\$(?:TMPDIR|\\{TMPDIR}|env:TE?MP)|%TE?MP%)");

    /** Throws IllegalArgumentException, with words for the operator. */
    public SparedFolders {
        written = List.copyOf(written);
        for (String folder : written) {
            if (folder.isBlank() || Regex.matches(folder, "[*?/]+"))
                throw new IllegalArgumentException("'" + folder
                        + "' would spare every deletion: write a folder such as /tmp, or a name such as node_modules");
        }
    }

    public boolean spares(String target, WorkingFolder working) {
        boolean placed = WorkingFolder.local(target) != null;
        ParsedPath place = working.place(placed ? target : "/" + target);
        ParsedPath here = working.path;
        int shared = shared(place, here);
        boolean onTheWay = place.anchor().equals(here.anchor())
                && shared == Math.min(place.names().size(), here.names().size());
        if (onTheWay && place.names().size() <= here.names().size()) return false;
        for (String each : written) {
            String text = TEMPORARY
                    .matcher(each.strip())
                    .replaceFirst("/tmp")
                    .replaceFirst("^\\*\\*/", "")
                    .replaceFirst("(?<=.)/\\*{0,2}$", "");
            if (Regex.matches(text, "[^/\\\\~:]+") && !Regex.matches(text, "\\.\\.?")) {
                if (hasName(place, shared, text)) return true;
                continue;
            }
            ParsedPath folder = working.place(text);
            boolean inside = folder.holds(place)
                    && (place.names().size() > folder.names().size()
                            || WorkingFolder.NONE.place(text).anchor().equals("."));
            if (placed && inside && !(onTheWay && folder.holds(here))) return true;
        }
        return false;
    }

    /** How many leading names the two could have in common. */
    private static int shared(ParsedPath place, ParsedPath here) {
        int same = 0;
        while (place.anchor().equals(here.anchor())
                && same < Math.min(place.names().size(), here.names().size())) {
            String name = place.names().get(same);
            if (!name.equals(PathUse.UNKNOWN)
                    && !name.equals(here.names().get(same))
                    && !NameGlob.matches(name, here.names().get(same), true)) break;
            same++;
        }
        return same;
    }

    /** A folder at the root, such as /tmp, is not some project's own. */
    private static boolean hasName(ParsedPath place, int from, String name) {
        for (int i = place.anchor().equals("/") ? Math.max(1, from) : from;
                i < place.names().size();
                i++) {
            if (NameGlob.matches(name, place.names().get(i), place.isWindows())) return true;
        }
        return false;
    }
}
