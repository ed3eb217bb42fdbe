package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Static reading of Bash, PowerShell and cmd.exe. Work is bounded: what exceeds the bound is unresolved. */
public final class Shell {
    private static final int MAX_TYPED_LINES = 200;
    private static final Pattern LIKE_POWERSHELL = Pattern.compile(
            "(?m)\\b(?:Get|Set|New|Remove|Write|Test|Select|Where|ForEach|Invoke|Start|Stop|Out|Copy|Move|Add|Join|Push|Measure|Sort|Format|Import|Convert\\w{0,4})-[A-Z]"
                    + "|(?i:\\$env:\\w|\\$(?:LASTEXITCODE|PSVersionTable)|^[ \\t]*+(?:\\$\\w++ ?=|& ['\"]|foreach ?\\()|\\[[\\w.]++]::)");
    private static final Pattern LIKE_CMD = Pattern.compile(
            "(?im)^[ \\t]*+(?:@echo |if (?:not )?(?:exist|defined|errorlevel) |for (?:/\\w .{0,80})?%%?\\w in )");

    public enum Dialect {
        /** Bash, unless the line shows that it is meant for a shell of Windows. */
        ANY,
        POWERSHELL,
        /** Text that may be no command at all: the lines that parse count, and the rest is ignored. */
        TYPED
    }

    private Shell() {}

    /** Reads the tables, which the first command would otherwise do. */
    public static void loadTables() {
        inspect("cd a && git status 2>&1 | rm -r a b.db; psql -c b; curl d");
    }

    /** The same, and the native parser too. */
    public static void load() {
        loadTables();
        inspect("if a; then python -c c; fi; Remove-Item e");
    }

    public static Inspection inspect(String script) {
        return inspect(script, Dialect.ANY, "");
    }

    /** It starts in {@code folder}, or with "" in the working folder. */
    public static Inspection inspect(String script, Dialect dialect, String folder) {
        String text = Placeholders.strip(script);
        return switch (dialect) {
            case ANY -> inAnyShell(text, folder);
            case POWERSHELL -> powerShell(text, folder);
            case TYPED -> typed(text, folder);
        };
    }

    /** A program and its arguments, which no shell expands. */
    public static Inspection inspect(List<String> argv, String folder) {
        return follow(
                folder,
                walk -> walk.programs.run(argv.stream().map(Placeholders::strip).toList(), ""));
    }

    private static Inspection inAnyShell(String script, String folder) {
        Inspection bash = follow(folder, walk -> walk.script(script, ""));
        boolean unread = bash.unresolved() != null;
        Inspection windows;
        if (runs(bash, WindowsCommands::isPowerShell)
                || (unread && LIKE_POWERSHELL.matcher(script).find())) windows = powerShell(script, folder);
        else if (runs(bash, WindowsCommands::isCmd)
                || (unread && LIKE_CMD.matcher(script).find()))
            windows = follow(folder, walk -> walk.programs.cmd(script, ""));
        else return bash;
        // The line may yet reach Bash, so a harm that only Bash would do stands. A deletion's paths differ in the two.
        List<Inspection.Command> commands = new ArrayList<>(windows.commands());
        Set<List<String>> seen = new HashSet<>();
        for (Inspection.Command command : commands) seen.add(gist(command));
        for (Inspection.Command command : bash.commands()) {
            if (!seen.contains(gist(command)) && (!command.dangers().isEmpty() || !unread)) commands.add(command);
        }
        return new Inspection(commands, windows.paths(), windows.hosts(), unread ? windows.unresolved() : null);
    }

    /** A command's words, less what the shells quote or expand differently. */
    private static List<String> gist(Inspection.Command command) {
        return command.own().words().stream()
                .map(word -> Regex.matches(word, "[\\w-]*") ? word : "")
                .limit(2)
                .toList();
    }

    private static boolean runs(Inspection found, Predicate<List<String>> wanted) {
        for (Inspection.Command command : found.commands()) {
            if (command.spellings().size() == 1 && wanted.test(command.own().words())) return true;
        }
        return false;
    }

    private static Inspection powerShell(String script, String folder) {
        return follow(folder, walk -> walk.programs.powerShell(script));
    }

    private static Inspection typed(String text, String folder) {
        String plain = Regex.replaceAll(text, "\\r\\n?|[\\x00-\\x08\\x0B-\\x1F]", "\n");
        Inspection whole = inAnyShell(plain, folder);
        List<Inspection> parts = ShellFindings.NO_PARSE.equals(whole.unresolved())
                ? plain.lines()
                        .limit(MAX_TYPED_LINES)
                        .filter(line -> line.length() < 20_000)
                        .map(line -> inAnyShell(line, folder))
                        .toList()
                : List.of(whole);
        return new Inspection(
                parts.stream()
                        .flatMap(part -> part.commands().stream())
                        .filter(command -> !command.own().text().startsWith(PathUse.UNKNOWN))
                        .toList(),
                parts.stream().flatMap(part -> part.paths().stream()).toList(),
                parts.stream().flatMap(part -> part.hosts().stream()).toList(),
                null);
    }

    /** What was found before a failure stands. */
    private static Inspection follow(String folder, Consumer<ScriptWalker> start) {
        ShellFindings findings = new ShellFindings();
        try {
            read(folder, start, findings);
        } catch (RuntimeException | StackOverflowError e) {
            findings.unresolved("Toolgate failed while reading it");
        }
        return findings.inspection();
    }

    /** Throws if a reader itself fails. */
    static void read(String folder, Consumer<ScriptWalker> start, ShellFindings findings) {
        try {
            ScriptWalker walk = new ScriptWalker(findings);
            if (!folder.isEmpty())
                walk.programs.goTo(WindowsCommands.slashed(
                        Placeholders.strip(folder).replace(PathUse.UNKNOWN, Placeholders.AMBIENT)));
            start.accept(walk);
            walk.uncalledFunctions();
        } catch (ShellFindings.TooComplex e) {
            findings.unresolved("the command is too large or too deeply nested to read");
        }
    }
}
