package dev.toolgate.guard.shell;

import dev.toolgate.guard.shell.Inspection.Danger;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one inspection has found so far, and how much more work it may do. */
final class ShellFindings {
    private static final int MAX_DEPTH = 500;

    private final Set<Danger> dangers = new LinkedHashSet<>();
    private @Nullable String unresolved;
    private long budget = 32 << 20;
    private int depth;

    static final class TooComplex extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    void danger(CommandKind kind, String words) {
        dangers.add(new Danger(kind, words));
    }

    void unresolved(String why) {
        if (unresolved == null) unresolved = why;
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

    Inspection inspection() {
        return new Inspection(List.copyOf(dangers), unresolved);
    }
}
