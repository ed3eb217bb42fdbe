package dev.toolgate.guard.path;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse.Use;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Patterns by the rules of {@code .gitignore}, from the working folder; {@code /x} is absolute and {@code ~/x} is in the home folder. */
public final class PathPatterns {
    private static final String ANY_DEPTH = "**";
    private static final int MAX_CHOICES = 256;
    private static final Pattern CHOICES = Pattern.compile("\\{([^{}]*,[^{}]*)}");

    /** @param floats whether it may start at any depth */
    private record Line(String text, boolean negated, boolean floats, ParsedPath path) {
        static Line of(String written) {
            boolean negated = written.startsWith("!");
            String text = written.substring(negated ? 1 : 0).strip();
            if (Regex.matches(text, "(?s)[A-Za-z]:.*|.*\\\\\\w.*")) text = text.replace('\\', '/');
            ParsedPath path = ParsedPath.of(text, ParsedPath.HERE, false);
            boolean floats = path.anchor().equals(".")
                    && !text.equals(".")
                    && (!Regex.replaceFirst(text, "/+$", "").contains("/") || text.startsWith("**/"));
            return new Line(text, negated, floats, path);
        }
    }

    private final List<String> written;
    private final List<Line> lines = new ArrayList<>();

    /** Throws IllegalArgumentException, with words for the operator. */
    public PathPatterns(List<String> written) {
        this.written = List.copyOf(written);
        for (String pattern : written) {
            if (Regex.replaceFirst(pattern, "^!", "").isBlank())
                throw new IllegalArgumentException("a path's pattern cannot be empty");
            int first = lines.size();
            Deque<String> open = new ArrayDeque<>(List.of(pattern));
            while (!open.isEmpty()) {
                if (lines.size() - first + open.size() > MAX_CHOICES)
                    throw new IllegalArgumentException("a path's pattern has too many choices in braces");
                String next = open.pop();
                Matcher choices = CHOICES.matcher(next);
                if (!choices.find()) lines.add(Line.of(next));
                else
                    for (String choice : choices.group(1).split(",", -1))
                        open.add(next.substring(0, choices.start()) + choice + next.substring(choices.end()));
            }
        }
    }

    public List<String> written() {
        return written;
    }

    /** The last pattern that matches decides. */
    public Fit fit(PathUse path, WorkingFolder folder) {
        String local = WorkingFolder.local(path.path());
        ParsedPath place = folder.place(local == null ? "/" + path.path() : local);
        Fit result = Fit.NO;
        for (Line line : lines) {
            Fit fit =
                    local == null && !line.floats() ? fromAnywhere(line, place) : fit(line, place, path.use(), folder);
            result = !line.negated()
                    ? result.or(fit)
                    : fit == Fit.YES ? Fit.NO : fit == Fit.PERHAPS ? result.and(fit) : result;
        }
        return result;
    }

    private static Fit fit(Line line, ParsedPath place, Use use, WorkingFolder folder) {
        ParsedPath here = folder.path;
        if (line.floats()) {
            boolean inside = here.holds(place);
            Fit fit = walk(
                    floating(line),
                    place.names()
                            .subList(
                                    inside ? here.names().size() : 0,
                                    place.names().size()),
                    use,
                    0,
                    place.isWindows());
            return inside || !folder.isKnown() ? fit : fit.and(Fit.PERHAPS);
        }
        ParsedPath pattern = folder.place(line.text(), here, false);
        int base = line.path().anchor().equals(".") ? here.names().size() : 0;
        Fit fit = pattern.anchor().equals(place.anchor())
                ? walk(pattern.names(), place.names(), use, base, place.isWindows())
                : Fit.NO;
        ParsedPath patternInHome = line.path().inHome();
        ParsedPath placeInHome = place.inHome();
        if (patternInHome != null
                && placeInHome != null
                && (line.path().anchor().equals("~") || place.anchor().startsWith("~")))
            fit = fit.or(walk(patternInHome.names(), placeInHome.names(), use, 0, false)
                    .and(Fit.PERHAPS));
        // With no working folder, an absolute path may or may not be in it.
        if (!folder.isKnown() && pattern.anchor().equals(".") && !place.anchor().equals("."))
            fit = fit.or(walk(floating(line), place.names(), Use.LOOK, 0, place.isWindows())
                    .and(Fit.PERHAPS));
        return fit;
    }

    /** For a path that starts at a place that is not known, which could be inside any folder. */
    private static Fit fromAnywhere(Line line, ParsedPath place) {
        List<String> names = line.path().names();
        String last = names.isEmpty() ? ANY_DEPTH : names.get(names.size() - 1);
        boolean file = last.indexOf('.') >= 0 && !place.names().isEmpty();
        return file
                ? name(last, place.names().get(place.names().size() - 1), true, false)
                        .and(Fit.PERHAPS)
                : Fit.PERHAPS;
    }

    private static List<String> floating(Line line) {
        return Stream.concat(Stream.of(ANY_DEPTH), line.path().names().stream()).toList();
    }

    /**
     * A pattern takes all that is inside a folder that it matches.
     *
     * @param base how many of its names are only those of the working folder
     */
    private static Fit walk(List<String> pattern, List<String> names, Use use, int base, boolean anyCase) {
        Fit[] at = new Fit[pattern.size() + 1];
        Arrays.fill(at, Fit.NO);
        at[0] = Fit.YES;
        Fit result = Fit.NO;
        int fixed = pattern.contains(ANY_DEPTH) ? pattern.indexOf(ANY_DEPTH) : pattern.size();
        boolean changes = use == Use.WRITE || use == Use.REMOVE;
        for (int i = 0; ; i++) {
            for (int j = 0; j < pattern.size(); j++) {
                if (pattern.get(j).equals(ANY_DEPTH)) at[j + 1] = at[j + 1].or(at[j]);
            }
            result = result.or(at[pattern.size()]);
            if (i == names.size() || result == Fit.YES) break;
            for (int j = pattern.size() - 1; j >= 0; j--) {
                if (pattern.get(j).equals(ANY_DEPTH)) continue;
                String name = names.get(i);
                // A bare * in a search would meet every pattern, so it counts only where it is aimed at this one.
                boolean aimed = j < fixed && (changes || (use == Use.READ && j > base));
                boolean spreads = aimed
                        || (use != Use.LOOK
                                && (i == names.size() - 1 || j < fixed)
                                && (name.contains(PathUse.UNKNOWN) || Regex.matches(name, "(?s)\\..*|.*\\w.*")));
                Fit step = at[j] == Fit.NO
                        ? Fit.NO
                        : j < base
                                ? (pattern.get(j).equalsIgnoreCase(name)
                                        ? Fit.YES
                                        : name(pattern.get(j), name, spreads, anyCase))
                                : name(pattern.get(j), name, spreads, anyCase);
                boolean keeps = j + 1 < pattern.size() && pattern.get(j + 1).equals(ANY_DEPTH);
                at[j + 1] = keeps ? at[j + 1].or(at[j].and(step)) : at[j].and(step);
                if (j == 0) at[0] = Fit.NO;
            }
        }
        boolean folder = names.isEmpty() || names.get(names.size() - 1).indexOf('.', 1) < 0 || names.size() <= base;
        return use == Use.REMOVE && folder && fixed > 0 && names.size() < fixed
                ? result.or(at[names.size()].and(Fit.PERHAPS))
                : result;
    }

    /** @param spreads whether a name that is itself a pattern, or partly unknown, may stand for one that matches */
    private static Fit name(String pattern, String name, boolean spreads, boolean anyCase) {
        if (name.equals("..")) return pattern.equals("..") ? Fit.YES : Fit.NO;
        if (pattern.equals(name) || NameGlob.matches(pattern, name, anyCase)) return Fit.YES;
        // Most Macs take another case for the same name.
        if (NameGlob.matches(pattern, name, true)) return Fit.PERHAPS;
        return spreads && couldBe(name.replace(PathUse.UNKNOWN, name.equals(PathUse.UNKNOWN) ? "?*" : "*"), pattern)
                ? Fit.PERHAPS
                : Fit.NO;
    }

    static boolean couldBe(String glob, String pattern) {
        return NameGlob.isPattern(glob)
                && !(glob.startsWith("*") && pattern.startsWith("."))
                && NameGlob.matches(glob, pattern.replace('*', 'x'), true);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PathPatterns patterns && written.equals(patterns.written);
    }

    @Override
    public int hashCode() {
        return written.hashCode();
    }
}
