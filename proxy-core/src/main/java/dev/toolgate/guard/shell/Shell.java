package dev.toolgate.guard.shell;

import java.util.List;
import java.util.function.Consumer;

/** Static reading of Bash and POSIX shell commands. Work is bounded: what exceeds the bound is unresolved. */
public final class Shell {
    private Shell() {}

    public static Inspection inspect(String script) {
        return inspect(findings -> read(script, findings));
    }

    /** A program and its arguments, which no shell expands. */
    public static Inspection inspect(List<String> argv) {
        return inspect(findings ->
                read(walk -> walk.run(argv.stream().map(Placeholders::strip).toList(), ""), findings));
    }

    /** Throws if the reader itself fails. */
    static void read(String script, ShellFindings findings) {
        read(walk -> walk.script(Placeholders.strip(script), ""), findings);
    }

    private static void read(Consumer<ScriptWalker> start, ShellFindings findings) {
        try {
            ScriptWalker walk = new ScriptWalker(findings);
            start.accept(walk);
            walk.uncalledFunctions();
        } catch (ShellFindings.TooComplex e) {
            findings.unresolved("the command is too large or too deeply nested to read");
        }
    }

    /** What was found before a failure stands. */
    private static Inspection inspect(Consumer<ShellFindings> reading) {
        ShellFindings findings = new ShellFindings();
        try {
            reading.accept(findings);
        } catch (RuntimeException | StackOverflowError e) {
            findings.unresolved("Toolgate failed while reading it");
        }
        return findings.inspection();
    }
}
