package dev.toolgate.guard.shell;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.toolgate.guard.Regex;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Shells and other interpreters: where each takes its code from.  */
final class Interpreters {
    static final String SHELLS = "sh bash zsh dash ksh ash mksh fish csh tcsh rbash";
    static final String OTHERS = "python pypy perl ruby node nodejs php lua deno bun rscript osascript tclsh";
    private static final Set<String> STDIN = Set.of("", "-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0");
    private static final Pattern EVALUATES = Pattern.compile("(?<![.\\w])(exec|eval)\\b");

    private final ScriptWalker walk;
    private final Programs programs;
    private final ShellFindings findings;

    Interpreters(ScriptWalker walk, Programs programs, ShellFindings findings) {
        this.walk = walk;
        this.programs = programs;
        this.findings = findings;
    }

    static void runsDownload(ShellFindings findings) {
        findings.danger(CommandKind.REMOTE_CODE, "a download is run as code before anyone has read it");
    }

    /** Reads text that a shell would run. */
    String script(String code, String stdin) {
        if (code.contains(Placeholders.DOWNLOADED)) runsDownload(findings);
        else if (code.contains(Placeholders.COMPUTED) || code.contains(Placeholders.FOUND))
            findings.unresolved("a shell is given a script that is computed or comes from an unknown source");
        return findings.nested(8, () -> walk.script(code, stdin));
    }

    String powerShell(ProgramRun call) {
        List<String> args = call.args();
        for (int i = 0; i < args.size(); i++) {
            String option = Regex.replaceFirst(args.get(i).toLowerCase(Locale.ROOT), "^(--|/)", "-");
            List<String> rest = ProgramOptions.from(args, i + 1);
            if (!option.startsWith("-"))
                return option.endsWith(".ps1")
                        ? Placeholders.COMPUTED
                        : programs.powerShell(String.join(" ", ProgramOptions.from(args, i)));
            if (option.length() == 1 || rest.equals(List.of("-"))) break;
            if ("-command".startsWith(option)) return programs.powerShell(String.join(" ", rest));
            if ("-file".startsWith(option) || Regex.matches(option, "-(v|version|h|help|\\?)"))
                return Placeholders.COMPUTED;
            if (("-encodedcommand".startsWith(option) || option.equals("-ec")) && !rest.isEmpty())
                return programs.powerShell(Outputs.base64(rest.get(0), java.nio.charset.StandardCharsets.UTF_16LE));
            if (Regex.matches(option, "-(ex\\w*|ep|w\\w*|[io]\\w*format)")) i++;
        }
        return programs.powerShell(call.stdin());
    }

    String cmd(ProgramRun call) {
        List<String> line = call.args().stream()
                .dropWhile(arg -> !Regex.matches(arg, "(?i)//?[ck]"))
                .skip(1)
                .toList();
        String script = line.isEmpty()
                ? call.stdin()
                : line.size() == 1
                        ? line.get(0)
                        : line.stream()
                                .map(word -> word.contains(" ") ? '"' + word + '"' : word)
                                .collect(joining(" "));
        if (script.contains(Placeholders.DOWNLOADED)) runsDownload(findings);
        return programs.cmd(script, "");
    }

    String shell(ProgramRun call) {
        List<String> args = call.args().stream()
                .map(arg -> Regex.matches(arg, "\\+[a-zA-Z]+") ? "-" + arg.substring(1) : arg)
                .toList();
        ProgramOptions options = ProgramOptions.leading(args, "o O rcfile init-file");
        List<String> operands = options.operands();
        if (options.has("n version help")) return Placeholders.COMPUTED;
        if (options.has("c command"))
            return walk.with(ProgramOptions.from(operands, 1), () -> script(options.operand(0), call.stdin()));
        if (options.has("s")) return script(call.stdin(), "");
        return walk.with(operands, () -> file(options.operand(0), call.stdin()));
    }

    /** A file that the script did not write is a program like any other, and is not read. */
    String file(String name, String stdin) {
        if (STDIN.contains(name)) return script(stdin, "");
        String code = programs.written(name);
        return code == null ? Placeholders.derived(stdin) : script(code, stdin);
    }

    String other(ProgramRun call) {
        String inline = call.isAny("python pypy")
                ? "c m"
                : call.isAny("php") ? "r R" : call.isAny("node nodejs bun") ? "e eval p print" : "e E c command";
        List<String> args = call.isAny("deno bun") && call.args().indexOf("run") == 0
                ? ProgramOptions.from(call.args(), 1)
                : call.args();
        ProgramOptions options = ProgramOptions.leading(args, inline + " W X I M r require");
        String code = String.join("\n", options.values(inline));
        if (!options.has(inline))
            code = STDIN.contains(options.operand(0)) || options.beforeDashes() == 0
                    ? call.stdin()
                    : requireNonNullElse(programs.written(options.operand(0)), "");
        else if (EVALUATES.matcher(code).find()) code += call.stdin();
        if (code.contains(Placeholders.DOWNLOADED)) runsDownload(findings);
        InlineCode.read(
                call.isAny("deno") && options.operand(0).equals("eval") ? options.operand(1) : code,
                call,
                findings,
                line -> programs.apart(() -> script(line, "")));
        return Placeholders.derived(call.stdin());
    }
}
