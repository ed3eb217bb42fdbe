package dev.toolgate.guard.shell;

import java.util.List;
import java.util.function.Predicate;

/** The git commands that lose work. */
final class Git {
    static final String GLOBAL_VALUED = "C c git-dir work-tree namespace config-env";

    /** @param valued the options that take a value */
    private record Loss(String command, String valued, String words, Predicate<ProgramOptions> applies) {}

    private static final String PUSH_VALUED = "o push-option repo receive-pack exec";

    private static final List<Loss> TABLE = List.of(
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
                    "--force overwrites history on the remote",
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
                    git -> git.operand(0).matches("drop|clear")),
            new Loss(
                    "reflog",
                    "",
                    "expire and delete remove the way back to lost commits",
                    git -> git.operand(0).matches("expire|delete|drop") && !git.has("n dry-run")),
            new Loss("filter-branch", "", "rewrites history", git -> true),
            new Loss("filter-repo", "", "rewrites history", git -> !git.has("analyze dry-run version")),
            new Loss("update-ref", "m", "-d deletes a reference", git -> git.has("d")),
            new Loss(
                    "gc",
                    "",
                    "--prune=now deletes unreachable commits for good",
                    git -> git.values("prune").stream().anyMatch(when -> when.matches("now|all"))),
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

    private Git() {}

    static void judge(String command, List<String> args, ShellFindings findings) {
        if (Placeholders.any(command)) findings.unresolved("the git command is computed");
        for (Loss loss : TABLE) {
            if (!loss.command().equals(command)) continue;
            ProgramOptions options = ProgramOptions.of(args, loss.valued());
            boolean help =
                    options.given().stream().anyMatch(option -> option.name().equals(option.isLong() ? "help" : "h"));
            if (!help && loss.applies().test(options))
                findings.danger(CommandKind.GIT_DATA_LOSS, "git " + command + " " + loss.words());
        }
    }

    private static boolean checksOutFiles(ProgramOptions git) {
        if (git.has("b B p patch ours theirs")) return false;
        if (git.beforeDashes() >= 0) return git.operands().size() > git.beforeDashes();
        return git.operands().size() > 1 || git.operand(0).matches("\\.|\\.\\.|\\.\\.?/.*|:/.*|.*/|.*\\*.*");
    }
}
