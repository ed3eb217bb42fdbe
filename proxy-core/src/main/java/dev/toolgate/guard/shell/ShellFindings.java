package dev.toolgate.guard.shell;

import static java.util.Objects.requireNonNull;

import dev.toolgate.guard.path.PathUse;
import dev.toolgate.guard.shell.Inspection.Command;
import dev.toolgate.guard.shell.Inspection.Danger;
import dev.toolgate.guard.shell.Inspection.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one inspection has found so far, and how much more work it may do. */
final class ShellFindings {
    static final String NO_PARSE = "the command does not parse as a shell script";
    private static final int MAX_DEPTH = 500;

    /** One command that was met. */
    static final class Met {
        final @Nullable Met outer;
        Set<Danger> dangers = Set.of();
        List<String> words;
        /** The Windows command that this one stands for. */
        List<String> original = List.of();

        boolean disguised;
        boolean readOnly;
        /** Whether it does nothing but start other commands, and whether those then run as they would alone. */
        boolean wrapper;

        boolean transparent;
        boolean started;

        Met(@Nullable Met outer, List<String> words) {
            this.outer = outer;
            this.words = words;
        }
    }

    static final class TooComplex extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final List<Met> commands = new ArrayList<>();
    private final Set<PathUse> paths = new LinkedHashSet<>();
    private final Set<String> hosts = new LinkedHashSet<>();
    private @Nullable Met outer;
    private @Nullable String unresolved;
    private long budget = 32 << 20;
    private int depth;
    /** Above zero in a command for another machine or a container, whose paths are not the agent's. */
    int remote;
    /** Whether a variable has been set that can change what later commands run. */
    boolean tainted;

    Met meet(List<String> words) {
        Met met = new Met(outer, words);
        met.disguised = tainted || (outer != null && (outer.disguised || !outer.transparent));
        if (outer != null) outer.started = true;
        commands.add(met);
        return met;
    }

    int count() {
        return commands.size();
    }

    /** The latest command. A redirection by itself counts as one with no words. */
    Met last() {
        return commands.isEmpty() ? meet(List.of()) : commands.get(commands.size() - 1);
    }

    /** Does {@code work}, whose commands this one starts. */
    <T> T inside(Met command, Supplier<T> work) {
        Met before = outer;
        outer = command;
        try {
            return nested(8, work);
        } finally {
            outer = before;
        }
    }

    void danger(CommandKind kind, String words) {
        deletion(kind, words, List.of());
    }

    void deletion(CommandKind kind, String words, List<String> targets) {
        Met met = last();
        if (met.dangers.isEmpty()) met.dangers = new LinkedHashSet<>();
        met.dangers.add(new Danger(
                kind, words, targets.stream().map(Placeholders::shown).toList()));
    }

    /** Takes a resolved path. */
    void path(String path, PathUse.Use use) {
        if (path.isEmpty() || SystemPaths.isStream(path)) return;
        spend(path.length() + 50L);
        if (use == PathUse.Use.WRITE || use == PathUse.Use.REMOVE) last().readOnly = false;
        if (remote == 0) paths.add(new PathUse(Placeholders.shown(path), use));
    }

    void host(String host) {
        hosts.add(Placeholders.any(host) ? PathUse.UNKNOWN : host);
    }

    void unresolved(String why) {
        if (unresolved == null) unresolved = why;
    }

    /** Does {@code work}, and lets pass what it cannot read. */
    void leniently(Runnable work) {
        String before = unresolved;
        work.run();
        unresolved = before;
    }

    /** The unit is about the cost of handling one character. */
    void spend(long work) {
        budget -= work;
        if (budget < 0) throw new TooComplex();
    }

    /** Every recursion passes through here; {@code weight} stands for the stack that one level takes. */
    <T> T nested(int weight, Supplier<T> work) {
        depth += weight;
        try {
            if (depth > MAX_DEPTH) throw new TooComplex();
            return work.get();
        } finally {
            depth -= weight;
        }
    }

    /** A wrapper that started something is no command of its own, but a spelling of those. */
    Inspection inspection() {
        List<Command> found = new ArrayList<>(commands.size());
        Map<Met, Spelling> wrappers = new HashMap<>(0);
        for (Met met : commands) {
            if (met.wrapper && met.started) {
                wrappers.put(met, spelling(met.words, met.words.get(0), met));
                continue;
            }
            List<Spelling> spellings = new ArrayList<>(1);
            List<Danger> dangers = new ArrayList<>(met.dangers);
            if (!met.original.isEmpty()) spellings.add(spelling(met.original, "", met));
            spellings.add(spelling(met.words, "", met));
            for (Met around = met.outer; around != null && around.wrapper; around = around.outer) {
                spellings.add(requireNonNull(wrappers.get(around)));
                dangers.addAll(around.dangers);
            }
            found.add(new Command(spellings, met.readOnly, dangers));
        }
        return new Inspection(found, List.copyOf(paths), List.copyOf(hosts), unresolved);
    }

    private static Spelling spelling(List<String> words, String wrapper, Met met) {
        List<String> shown = new ArrayList<>(words.size());
        for (String word : words) shown.add(Placeholders.shown(word));
        return new Spelling(shown, wrapper, met.disguised);
    }
}
