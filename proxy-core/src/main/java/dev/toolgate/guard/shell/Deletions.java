package dev.toolgate.guard.shell;

import static dev.toolgate.guard.shell.CommandKind.FILE_LOSS;
import static dev.toolgate.guard.shell.CommandKind.RECURSIVE_DELETE;

import dev.toolgate.guard.path.SecretFiles;
import dev.toolgate.guard.path.WorkingFolder;
import java.util.List;
import java.util.regex.Pattern;

/** The programs that delete files, and which of their deletions are losses. */
final class Deletions {
    private static final Pattern DATABASE =
            Pattern.compile("(?i).+\\.(db3?|sqlite3?|duckdb|mdb|accdb|rdb|realm|mdf)(-wal|\\*)?");
    private static final Pattern EVERY_FILE = Pattern.compile("[.*]*\\*(\\.\\w+)?");
    private static final Pattern THROWAWAY = Pattern.compile(
            "(?i).*\\.(log|te?mp|o|obj|py[co]|class|bak|orig|rej|sw[op]|out|pid|aux|map|tsbuildinfo|tgz|whl|vsix|prof|test|lock|DS_Store)|thumbs\\.db");

    private Deletions() {}

    static void judge(ProgramRun call, ShellFindings findings) {
        switch (call.name()) {
            case "rm" -> rm(call, findings);
            case "unlink", "shred", "srm" ->
                files(call.name(), resolved(call, call.options("n s").operands()), findings);
            case "truncate" -> {
                ProgramOptions options = call.options("s size r reference");
                if (options.values("s size").contains("0"))
                    files("truncate", resolved(call, options.operands()), findings);
            }
            case "rimraf", "del-cli" -> {
                List<String> targets = resolved(call, call.options("").operands());
                if (!targets.isEmpty()) findings.deletion(FILE_LOSS, call.name() + " deletes a whole folder", targets);
            }
            case "find" -> {
                Find find = Find.of(call.args());
                if (find.deletes())
                    both(
                            "find with -delete or -exec rm deletes every match without asking",
                            resolved(call, find.found()),
                            findings);
            }
            case "rsync" -> rsync(call, findings);
            default -> {}
        }
    }

    private static void rm(ProgramRun call, ShellFindings findings) {
        ProgramOptions options = call.options("");
        List<String> targets = resolved(call, options.operands());
        if (!options.has("r R recursive")) files("rm", targets, findings);
        else if (options.has("f force")) both("rm -rf deletes a whole folder without asking", targets, findings);
        else if (targets.stream().anyMatch(SystemPaths::isVital))
            both("rm -r deletes a home or system folder", targets, findings);
        else if (!targets.isEmpty()) findings.deletion(FILE_LOSS, "rm -r deletes a whole folder", targets);
    }

    private static void rsync(ProgramRun call, ShellFindings findings) {
        ProgramOptions options = call.options("e exclude include filter");
        if (call.args().stream().noneMatch(arg -> arg.startsWith("--del") && !arg.startsWith("--delay"))
                || options.has("n dry-run")
                || options.operands().size() < 2) return;
        String target = options.operand(options.operands().size() - 1);
        if (call.isVital(target)) both("rsync --delete empties a home or system folder", List.of(), findings);
        else
            findings.deletion(
                    FILE_LOSS,
                    "rsync --delete deletes all that the source lacks",
                    Hosts.ofRemote(target) == null ? List.of(call.resolve(target + "/*")) : List.of());
    }

    /** A deletion of single files is a loss where they are many, or hard to make again. The targets are resolved. */
    static void files(String program, List<String> targets, ShellFindings findings) {
        for (String target : targets) {
            String name = SystemPaths.baseName(target).replace(Placeholders.FOUND, "");
            if (THROWAWAY.matcher(name).matches()) continue;
            String what = EVERY_FILE.matcher(name).matches()
                    ? "every such file of a folder"
                    : DATABASE.matcher(name).matches()
                            ? "a database file"
                            : SecretFiles.holds(Placeholders.shown(target), WorkingFolder.NONE)
                                    ? "a file of secrets, which git does not keep"
                                    : null;
            if (what != null) findings.deletion(FILE_LOSS, program + " deletes " + what, List.of(target));
        }
    }

    private static void both(String words, List<String> targets, ShellFindings findings) {
        findings.deletion(RECURSIVE_DELETE, words, targets);
        findings.deletion(FILE_LOSS, words, targets);
    }

    private static List<String> resolved(ProgramRun call, List<String> paths) {
        return paths.stream().map(call::resolve).toList();
    }
}
