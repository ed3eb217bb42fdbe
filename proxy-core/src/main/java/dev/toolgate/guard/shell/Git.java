package dev.toolgate.guard.shell;

import static java.util.stream.Collectors.groupingBy;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The git commands that lose work. */
final class Git {
    static final String GLOBAL_VALUED = "C c git-dir work-tree namespace config-env";

    /** @param valued the options that take a value */
    private record Loss(String command, String valued, String words, Predicate<ProgramOptions> applies) {}

    private static final String PUSH_VALUED = "o push-option repo receive-pack exec";

    private static final String FORCE_PUSH = "--force overwrites history on the remote";
    private static final Pattern PLAIN_SETTING = Pattern.compile(
            "(?i)(color\\.\\w+|core\\.quotepath|diff\\.renames|log\\.date|user\\.\\w+)=.*|core\\.pager=(cat)?");
    /** A name with an extension, unless it starts as branches and versions do. */
    private static final Pattern FILE_NAME = Pattern.compile(
            "(?!(feat(ure)?|(bug|hot)?fix|release|chore|refactor|dependabot|renovate|origin|upstream|refs|tags)/|(.*[/@-])?v?\\d+\\.[\\w.-]+$)"
                    + "(.*\\.(?!x$)[A-Za-z]\\w{0,11}|(.*/)?(Makefile|Dockerfile|Gemfile|Procfile|LICENSE|README))|[/~\uE004].*");

    private static final List<Loss> TABLE = List.of(
            new Loss("reset", "", "--merge discards staged work", git -> git.has("merge")),
            new Loss(
                    "submodule",
                    "",
                    "deinit --force discards a submodule's uncommitted work",
                    git -> git.operand(0).equals("deinit") && git.has("f force")),
            new Loss("reset", "", "--hard discards uncommitted work", git -> git.has("hard")),
            new Loss(
                    "clean",
                    "e exclude",
                    "-f deletes untracked files",
                    git -> git.has("f force d x X")
                            && !git.has("n dry-run")
                            && (git.has("f force") || !git.has("i interactive"))),
            new Loss(
                    "push",
                    PUSH_VALUED,
                    FORCE_PUSH,
                    git -> !git.has("n dry-run")
                            && (git.has("f force-with-lease mirror")
                                    || git.operands().stream().anyMatch(ref -> ref.startsWith("+")))),
            new Loss(
                    "push",
                    PUSH_VALUED,
                    "--delete removes a branch or tag from the remote",
                    git -> !git.has("n dry-run")
                            && (git.has("d delete prune")
                                    || git.operands().stream()
                                            .anyMatch(ref -> ref.startsWith(":") && ref.length() > 1))),
            new Loss("checkout", "b B", "--force discards uncommitted work", git -> git.has("f force")),
            new Loss(
                    "checkout",
                    "b B orphan conflict",
                    "of files discards their uncommitted changes",
                    Git::checksOutFiles),
            new Loss(
                    "switch",
                    "c C",
                    "--discard-changes discards uncommitted work",
                    git -> git.has("f force discard-changes")),
            new Loss(
                    "restore",
                    "s source",
                    "discards uncommitted changes",
                    git -> git.has("W worktree") || !git.has("S staged p patch ours theirs")),
            new Loss(
                    "branch",
                    "u",
                    "-D deletes a branch that is not merged",
                    git -> git.has("D") || (git.has("d delete") && git.has("f force"))),
            new Loss(
                    "stash",
                    "m message",
                    "drop and clear discard stashed work",
                    git -> Regex.matches(git.operand(0), "drop|clear")),
            new Loss(
                    "reflog",
                    "",
                    "expire and delete remove the way back to lost commits",
                    git -> Regex.matches(git.operand(0), "expire|delete|drop") && !git.has("n dry-run")),
            new Loss("filter-branch", "", "rewrites history", git -> true),
            new Loss("filter-repo", "", "rewrites history", git -> !git.has("analyze dry-run version")),
            new Loss("update-ref", "m", "-d deletes a reference", git -> git.has("d")),
            new Loss(
                    "gc",
                    "",
                    "--prune=now deletes unreachable commits for good",
                    git -> git.values("prune").stream().anyMatch(when -> Regex.matches(when, "now|all"))),
            new Loss("prune", "", "deletes unreachable commits for good", git -> !git.has("n dry-run")),
            new Loss(
                    "rm",
                    "",
                    "-f deletes files with their uncommitted changes",
                    git -> git.has("f force") && !git.has("cached n dry-run")),
            new Loss(
                    "worktree",
                    "",
                    "remove --force discards uncommitted work",
                    git -> git.operand(0).equals("remove") && git.has("f force")),
            new Loss("read-tree", "", "--reset -u discards uncommitted work", git -> git.has("reset") && git.has("u")),
            new Loss(
                    "checkout-index",
                    "",
                    "-f discards uncommitted changes",
                    git -> git.has("f force") && !git.has("prefix")));

    private static final Map<String, List<Loss>> BY_COMMAND = TABLE.stream().collect(groupingBy(Loss::command));

    private Git() {}

    /** The run in the folder of its {@code -C}, with the subcommand as its first argument. */
    static ProgramRun withoutGlobalOptions(ProgramRun call) {
        ProgramOptions global = ProgramOptions.leading(call.args(), GLOBAL_VALUED);
        if (global.operands().isEmpty() || global.has("help version")) return call;
        String folder = call.folder();
        for (String step : global.values("C")) folder = SystemPaths.resolve(folder, step.isEmpty() ? "." : step);
        return new ProgramRun(call.name(), global.operands(), call.stdin(), folder);
    }

    /** Whether a global option could have git run another program. */
    static boolean isRedirected(ProgramRun call) {
        ProgramOptions global = ProgramOptions.leading(call.args(), GLOBAL_VALUED);
        if (global.given().isEmpty()) return false;
        return global.has("exec-path config-env git-dir")
                || !global.values("c").stream()
                        .allMatch(setting -> PLAIN_SETTING.matcher(setting).matches());
    }

    /** Takes a run without global options. Gives the file whose committed content it prints, or "". */
    static String judge(ProgramRun call, ShellFindings findings) {
        if (call.args().isEmpty()) return "";
        String command = call.args().get(0);
        List<String> args = ProgramOptions.from(call.args(), 1);
        if (Placeholders.any(command)) findings.unresolved("the git command is computed");
        for (Loss loss : BY_COMMAND.getOrDefault(command, List.of())) {
            ProgramOptions options = ProgramOptions.of(args, loss.valued());
            boolean help =
                    options.given().stream().anyMatch(option -> option.name().equals(option.isLong() ? "help" : "h"));
            if (help || !loss.applies().test(options)) continue;
            findings.danger(CommandKind.GIT_DATA_LOSS, "git " + command + " " + loss.words());
            if (loss.words().equals(FORCE_PUSH)) findings.danger(CommandKind.FORCE_PUSH, "git push " + FORCE_PUSH);
        }
        ProgramOptions options = ProgramOptions.of(args, "b B");
        if (command.equals("checkout") && checksOutFiles(options)) {
            int first = options.beforeDashes() >= 0
                    ? options.beforeDashes()
                    : options.operands().size() > 1 && !isFile(options.operand(0)) ? 1 : 0;
            for (String file : ProgramOptions.from(options.operands(), first))
                findings.path(call.resolve(file), PathUse.Use.REMOVE);
        }
        if (!command.equals("show") && !command.equals("cat-file") && !command.equals("diff")) return "";
        String shown = "";
        for (String operand : options.operands()) {
            String file = operand.substring(operand.indexOf(':') + 1);
            if (operand.contains(":")) shown = call.resolve(file);
            if (operand.contains(":") || isFile(file)) findings.path(call.resolve(file), PathUse.Use.READ);
        }
        return shown;
    }

    private static boolean isFile(String name) {
        return name.length() < 500
                && !name.contains("..")
                && FILE_NAME.matcher(name).matches();
    }

    private static boolean checksOutFiles(ProgramOptions git) {
        if (git.has("b B p patch ours theirs")) return false;
        if (git.beforeDashes() >= 0) return git.operands().size() > git.beforeDashes();
        return git.operands().size() > 1
                || (isFile(git.operand(0)) && !git.has("t track detach orphan"))
                || Regex.matches(git.operand(0), "\\.|\\.\\.|\\.\\.?/.*|:/.*|.*/|.*\\*.*");
    }
}
