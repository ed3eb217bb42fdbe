package dev.toolgate.guard.shell;

import java.util.List;
import java.util.function.Consumer;

/** Static reading of Bash and POSIX shell commands. Work is bounded: what exceeds the bound is unresolved. */
public final class Shell {
    private Shell() {}

    public static Inspection inspect(String script) {
        return inspect(walk -> walk.script(Marks.strip(script), ""));
    }

    /** A program and its arguments, which no shell expands. */
    public static Inspection inspect(List<String> argv) {
        return inspect(walk -> walk.run(argv.stream().map(Marks::strip).toList(), ""));
    }

    private static Inspection inspect(Consumer<Walk> start) {
        Findings findings = new Findings();
        try {
            Walk walk = new Walk(findings);
            start.accept(walk);
            walk.uncalledFunctions();
        } catch (Findings.TooComplex e) {
            findings.unresolved("the command is too large or too deeply nested to read");
        }
        return findings.inspection();
    }
}
