package dev.toolgate.guard.path;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.guard.Regex;
import dev.toolgate.json.DataFile;
import java.util.List;

/** Applies {@code secret-files.yaml}. A name that only a run would tell is taken for an ordinary one. */
public final class SecretFiles {
    /** @param folder whether all that is inside it counts too */
    private record Line(boolean negated, String anchor, List<String> names, boolean folder) {}

    private static final List<Line> LINES = DataFile.read(SecretFiles.class, "secret-files.yaml")
            .valueStream()
            .map(JsonNode::asText)
            .map(text -> {
                ParsedPath path = ParsedPath.of(Regex.replaceFirst(text, "^!", ""), ParsedPath.HERE, false);
                return new Line(text.startsWith("!"), path.anchor(), path.names(), text.endsWith("/"));
            })
            .toList();

    private SecretFiles() {}

    public static boolean holds(String path, WorkingFolder folder) {
        ParsedPath place = folder.place(requireNonNullElse(WorkingFolder.local(path), path));
        ParsedPath inHome = place.inHome();
        boolean secret = false;
        for (Line line : LINES) {
            ParsedPath seen = line.anchor().equals("~") ? inHome : place;
            if (secret == line.negated() && seen != null && matches(line, seen)) secret = !secret;
        }
        return secret;
    }

    private static boolean matches(Line line, ParsedPath place) {
        int last = place.names().size() - line.names().size();
        boolean floats = line.anchor().equals(".");
        if (last < 0 || (!floats && !line.anchor().equals(place.anchor()))) return false;
        for (int start = line.folder() ? 0 : last; start <= (floats ? last : 0); start++) {
            int same = 0;
            while (same < line.names().size() && fits(line, same, place.names().get(start + same))) same++;
            if (same == line.names().size()) return true;
        }
        return false;
    }

    /** {@code .env*} is aimed at secrets, but {@code *.json} is not. */
    private static boolean fits(Line line, int index, String name) {
        String pattern = line.names().get(index);
        if (NameGlob.matches(pattern, name, true)) return true;
        if (line.negated() || !NameGlob.isPattern(name)) return false;
        boolean aimed = index > 0
                || (name.startsWith("*")
                        ? pattern.startsWith("*") && Regex.matches(name, ".*\\w\\w.*")
                        : !pattern.startsWith("*") && Regex.matches(name, "\\..*|\\w{3}.*"));
        return aimed && PathPatterns.couldBe(name, pattern);
    }
}
