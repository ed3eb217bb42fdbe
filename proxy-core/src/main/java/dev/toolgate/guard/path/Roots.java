package dev.toolgate.guard.path;

import dev.toolgate.guard.Regex;
import java.util.List;

/** The folders that paths must stay in. A relative path starts in the working folder, or with none at the first of these. */
public record Roots(List<String> written) {
    /** Throws IllegalArgumentException, with words for the operator. */
    public Roots {
        written = List.copyOf(written);
        if (written.isEmpty()) throw new IllegalArgumentException("path_outside needs at least one folder");
        for (String root : written) {
            boolean pattern =
                    Regex.replaceAll(root, "(?<=[^/]/)\\*(?=/.*[^*/]/?$)", "").contains("*");
            if (root.isBlank()
                    || pattern
                    || (!root.equals(".")
                            && WorkingFolder.NONE.place(root.strip()).anchor().equals("."))) {
                throw new IllegalArgumentException(
                        "'" + root
                                + "' is not a root: write a whole path such as /srv/app, ~/app or C:\\app, or . for the working folder");
            }
        }
    }

    /**
     * Whether the path lies outside them all. Where nothing says that the agent is on Windows, a backslash may or may
     * not separate names, and both readings must stay inside.
     */
    public Fit excludes(String path, WorkingFolder folder) {
        String local = WorkingFolder.local(path);
        if (local == null) return Fit.PERHAPS;
        ParsedPath from =
                folder.isKnown() ? folder.path : folder.place(written.get(0).strip());
        Fit outside = excludes(folder.place(local, from, true), folder);
        if (local.contains("\\") && !from.isWindows() && !WorkingFolder.isOnWindows(local))
            outside = outside.or(excludes(folder.place(local, from, false), folder));
        return local.contains(PathUse.UNKNOWN) ? outside.and(Fit.PERHAPS) : outside;
    }

    private Fit excludes(ParsedPath place, WorkingFolder folder) {
        Fit outside = Fit.YES;
        ParsedPath inHome = place.inHome();
        for (String root : written) {
            if (folder.place(root.strip()).holds(place)) return Fit.NO;
            if (inHome != null
                    && root.startsWith("~")
                    && WorkingFolder.NONE.place(root.strip()).holds(inHome)) outside = Fit.PERHAPS;
        }
        return outside;
    }
}
