package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows the programs that start other commands. */
final class Launchers {
    private static final int MAX_ITEMS = 64;

    private final Programs programs;
    private final Interpreters interpreters;
    private final Expansion expansion;
    private final ShellFindings findings;

    Launchers(Programs programs, Interpreters interpreters, Expansion expansion, ShellFindings findings) {
        this.programs = programs;
        this.interpreters = interpreters;
        this.expansion = expansion;
        this.findings = findings;
    }

    /** Whether the program does nothing but start the command that it is given. */
    static boolean isWrapper(ProgramRun call) {
        return call.isAny(Interpreters.SHELLS)
                || call.isAny("eval watch su runuser xargs parallel powershell pwsh cmd wsl")
                || Wrappers.of(call) != null;
    }

    static String quoted(List<String> args) {
        return args.stream()
                .map(arg -> "'"
                        + arg.replace("'", "'\\''")
                                .replace(Placeholders.COMPUTED, Placeholders.AMBIENT)
                                .replace(Placeholders.FOUND, "")
                        + "'")
                .collect(Collectors.joining(" "));
    }

    String script(String code, String stdin) {
        return interpreters.script(code, stdin);
    }

    private String joined(List<String> words, ProgramRun call) {
        return script(String.join(" ", words), call.stdin());
    }

    /** What the started command prints; null if the program starts none. */
    @Nullable
    String follow(ProgramRun call) {
        List<String> args = call.args();
        if (call.isAny(Interpreters.SHELLS)) return programs.apart(() -> interpreters.shell(call));
        if (call.isAny(Interpreters.OTHERS)) return interpreters.other(call);
        return switch (call.name()) {
            case "eval" ->
                script(
                        String.join(" ", ProgramOptions.from(args, args.indexOf("--") == 0 ? 1 : 0))
                                .replace(Placeholders.AMBIENT, Placeholders.COMPUTED),
                        call.stdin());
            case "source", "." ->
                interpreters.file(ProgramOptions.leading(args, "").operand(0), call.stdin());
            case "trap" -> script(ProgramOptions.leading(args, "").operand(0), "");
            case "watch" -> joined(ProgramOptions.leading(args, "n interval").operands(), call);
            case "at", "batch" -> script(call.stdin(), "");
            case "su", "runuser", "script", "sg" -> asUser(call);
            case "powershell", "pwsh" -> programs.apart(() -> interpreters.powerShell(call));
            case "cmd" -> programs.apart(() -> interpreters.cmd(call));
            case "wsl" ->
                joined(ProgramOptions.leading(args, "d distribution u user cd").operands(), call);
            case "ssh" -> elsewhere(() -> ssh(call));
            case "xargs" -> xargs(call);
            case "parallel" -> parallel(call);
            case "find" -> {
                Find find = Find.of(args);
                for (List<String> command : find.commands()) {
                    for (String found : find.found()) {
                        findings.spend(
                                (long) found.length() * String.join("", command).length());
                        programs.run(
                                command.stream()
                                        .map(word -> word.replace("{}", found))
                                        .toList(),
                                "");
                    }
                }
                yield null;
            }
            case "fd", "fdfind" ->
                programs.run(
                        args.stream()
                                .dropWhile(arg -> !Regex.matches(arg, "-[xX]|--exec(-batch)?"))
                                .skip(1)
                                .toList(),
                        Placeholders.COMPUTED);
            case "docker", "podman", "nerdctl", "docker-compose", "kubectl", "oc" -> {
                List<String> command = Wrappers.inContainer(call);
                yield command.isEmpty() ? null : elsewhere(() -> programs.run(command, call.stdin()));
            }
            case "git" -> {
                git(call);
                yield null;
            }
            case "git-filter-repo" ->
                programs.run(
                        Stream.concat(Stream.of("git", "filter-repo"), args.stream())
                                .toList(),
                        "");
            default -> wrapped(call);
        };
    }

    private String elsewhere(Supplier<String> work) {
        findings.remote++;
        try {
            return programs.apart(() -> {
                programs.goTo(Placeholders.AMBIENT);
                return work.get();
            });
        } finally {
            findings.remote--;
        }
    }

    private @Nullable String wrapped(ProgramRun call) {
        Wrappers.Found found = Wrappers.of(call);
        if (found == null) return null;
        Wrappers.Wrapper wrapper = found.wrapper();
        List<String> args = found.args();
        String valued = wrapper.valued() + " " + wrapper.script();
        ProgramOptions options = ProgramOptions.leading(args, valued);
        if (options.has(wrapper.inert())) return options.operand(0);
        List<String> command = ProgramOptions.from(options.operands(), wrapper.skipped());
        if (command.indexOf("--") == 0) command = ProgramOptions.from(command, 1);
        List<String> scripts =
                (wrapper.skipped() > 0 ? ProgramOptions.leading(command, valued) : options).values(wrapper.script());
        if (!scripts.isEmpty()) return joined(scripts, call);
        if (call.isAny("env") && options.has("S split-string"))
            return script(
                    "env " + String.join(" ", options.values("S split-string")) + " " + quoted(command), call.stdin());
        int first = 0;
        while (first < command.size()
                && (command.get(first).equals("-") || Expansion.isAssignment(command.get(first)))) {
            expansion.uncertain++;
            expansion.assign(command.get(first++));
            expansion.uncertain--;
        }
        List<String> assignments = command.subList(0, first);
        command = ProgramOptions.from(command, first);
        if (call.isAny("sudo doas") && command.isEmpty() && options.has("s shell i login"))
            return script(call.stdin(), "");
        // The usual `env $(cat .env) program`: the computed words are taken for assignments.
        if (call.isAny("env")
                && command.size() > 1
                && command.get(0).equals(Placeholders.COMPUTED)
                && !command.get(1).startsWith("-")) command = ProgramOptions.from(command, 1);
        if (command.isEmpty()) return Placeholders.COMPUTED;
        List<String> argv = command;
        List<String> folders = call.isAny("env") ? options.values("C chdir") : List.of();
        if (folders.isEmpty()) return programs.run(argv, call.stdin(), assignments);
        return programs.apart(() -> {
            folders.forEach(programs::goTo);
            return programs.run(argv, call.stdin(), assignments);
        });
    }

    private String asUser(ProgramRun call) {
        ProgramOptions options = call.options("c command session-command s shell g group u user");
        if (options.has("c command session-command")) return joined(options.values("c command session-command"), call);
        return options.has("u user") ? programs.run(options.operands(), call.stdin()) : script(call.stdin(), "");
    }

    private String ssh(ProgramRun call) {
        String valued = "B b c D E e F I i J L l m O o p Q R S W w";
        List<String> afterHost =
                ProgramOptions.from(ProgramOptions.leading(call.args(), valued).operands(), 1);
        List<String> command = ProgramOptions.leading(afterHost, valued).operands();
        return command.isEmpty() ? script(call.stdin(), "") : joined(command, call);
    }

    private String xargs(ProgramRun call) {
        ProgramOptions options = ProgramOptions.leading(
                call.args(), "a arg-file d delimiter E I J L n max-args P max-procs s max-chars");
        String input = call.stdin().isEmpty() || options.has("a arg-file")
                ? Placeholders.COMPUTED
                : call.stdin().strip();
        List<String> command = new ArrayList<>(options.operands().isEmpty() ? List.of("echo") : options.operands());
        List<String> placeholders = options.values("I J i replace");
        if (placeholders.isEmpty()) {
            boolean whole = options.has("0 null d delimiter") || input.startsWith("'") || input.startsWith("\"");
            command.addAll(
                    whole ? List.of(Regex.replaceAll(input, "^['\"]|['\"]$", "")) : List.of(input.split("\\s+")));
        } else {
            String item =
                    input.replace(Placeholders.COMPUTED, Placeholders.AMBIENT).replace(Placeholders.FOUND, "");

            List<String> items = item.lines().limit(MAX_ITEMS + 1).toList();
            String placeholder = placeholders.get(0).isEmpty() ? "{}" : placeholders.get(0);
            for (String each : items.size() > MAX_ITEMS || items.isEmpty() ? List.of(Placeholders.AMBIENT) : items) {
                for (String word : command)
                    findings.spend(word.contains(placeholder) ? (long) word.length() * each.length() : 0);
                programs.run(
                        command.stream()
                                .map(word -> word.replace(placeholder, each))
                                .toList(),
                        "");
            }
            return Placeholders.derived(input);
        }
        return programs.run(command, "");
    }

    private String parallel(ProgramRun call) {
        List<String> words = ProgramOptions.leading(
                        call.args(),
                        "j jobs n N L S sshlogin a arg-file I d colsep joblog results timeout delay halt retries")
                .operands();
        List<String> command =
                words.stream().takeWhile(word -> !word.startsWith(":::")).toList();
        List<String> inputs = ProgramOptions.from(words, command.size() + 1);
        if (command.isEmpty()) return script(inputs.isEmpty() ? call.stdin() : String.join("\n", inputs), "");
        return script(String.join(" ", command).replace("{}", Placeholders.AMBIENT) + " " + quoted(inputs), "");
    }

    private void git(ProgramRun call) {
        ProgramOptions global = ProgramOptions.leading(call.args(), Git.GLOBAL_VALUED);
        if (global.has("help version")) return;
        String command = global.operand(0);
        List<String> args = ProgramOptions.from(global.operands(), 1);

        for (String setting : global.values("c")) {
            String[] pair = setting.split("=", 2);
            if (pair.length < 2 || !pair[0].equalsIgnoreCase("alias." + command)) continue;
            String others = quoted(global.values("c").stream()
                    .filter(other -> !other.equals(setting))
                    .map("-c"::concat)
                    .toList());
            script(
                    (pair[1].startsWith("!") ? pair[1].substring(1) : "git " + others + " " + pair[1]) + " "
                            + quoted(args),
                    "");
        }
        if (command.equals("rebase"))
            ProgramOptions.of(args, "x exec").values("x exec").forEach(code -> script(code, ""));
        if (command.equals("submodule") && args.contains("foreach"))
            joined(
                    ProgramOptions.leading(ProgramOptions.from(args, args.indexOf("foreach") + 1), "")
                            .operands(),
                    call);
        if (command.equals("bisect") && args.indexOf("run") == 0) programs.run(ProgramOptions.from(args, 1), "");
    }
}
