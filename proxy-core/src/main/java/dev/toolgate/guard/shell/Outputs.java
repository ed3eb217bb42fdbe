package dev.toolgate.guard.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.toolgate.guard.Regex;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a program would print, as far as it matters when that is run or killed. */
final class Outputs {
    private static final Pattern CONVERSION = Pattern.compile("%[-+ #\\d.]*+[a-zA-Z%]");
    /** These print the lines that set a tool up in a shell, and are meant for eval. */
    private static final Pattern SETUP = Pattern.compile(
            "(ssh-agent|dircolors|keychain|lesspipe|register-python-argcomplete|(pyenv|rbenv|nodenv|goenv|jenv|starship|zoxide|atuin) (virtualenv-)?init|(direnv|conda|mamba|micromamba) (hook|export|shell\\S*)|brew shellenv|(fnm|opam|docker-machine|mise|go) env|(mise|rtx) activate|minikube (-p \\S+ )?docker-env|poetry env activate|aws configure export-credentials|luarocks path|\\S+ completions?|fzf --(ba|z)sh)( .*)?");

    private static final Pattern LISTS_FILES = Pattern.compile(
            "git (ls-files|diff .*--name-only).*|(rg|grep|git grep) (.* )?(-[a-zA-Z]*l[a-zA-Z]*|--files\\S*)( .*)?");

    private static final String PLAIN =
            "date nproc id whoami hostname uname seq wc tty uuidgen pidof lsof basename realpath readlink";

    private Outputs() {}

    static String of(ProgramRun call, ShellFindings findings) {
        List<String> args = call.args();
        String line = call.name() + " " + String.join(" ", args);
        if (call.isAny("echo")) return echo(args);
        if (call.isAny("printf")) return printf(ProgramOptions.leading(args, "").operands(), findings);
        if (call.isAny("cd true false : test [ set sleep")) return "";
        if (call.isAny("pwd")) return call.folder();
        if (call.isAny("mktemp")) return "/tmp/tmp." + Placeholders.AMBIENT;
        if (call.isAny("realpath readlink") && call.options("").operands().size() == 1)
            return call.resolve(call.options("").operand(0));
        if (call.isAny("find"))
            return Find.of(args).found().stream()
                    .map(found -> found + Placeholders.FOUND)
                    .collect(joining("\n"));
        if (line.equals("git rev-parse --show-toplevel")) return call.folder();
        if (call.isAny("ls") && call.options("").operands().size() < 2)
            return (call.options("").operand(0).contains("*") ? call.options("").operand(0) : "./*")
                    + Placeholders.FOUND;
        if (call.isAny("docker podman nerdctl") && Regex.matches(line, "\\w+ (ps|container ls).*"))
            return Regex.matches(line, ".* (-f|--filter|-l|--latest).*")
                    ? Placeholders.AMBIENT
                    : Placeholders.PROCESSES;
        if (call.isAny("git rg grep")
                && line.length() < 2000
                && LISTS_FILES.matcher(line).matches()) return "./" + Placeholders.COMPUTED;
        if (call.isAny("head tail sort uniq grep") && call.stdin().strip().endsWith(Placeholders.FOUND))
            return call.isAny("head tail grep")
                    ? call.stdin().replace("*" + Placeholders.FOUND, Placeholders.COMPUTED)
                    : call.stdin();
        if (call.isAny("head tail sort uniq grep") && call.stdin().equals("./" + Placeholders.COMPUTED))
            return call.stdin();
        if (call.isAny("which")) return call.options("").operand(0);
        if (call.isAny("base64")
                && call.options("").has("d D decode")
                && call.options("").operands().isEmpty()) return base64(call.stdin(), UTF_8);
        if (call.isAny("ps") && !call.options("").has("p C pid ppid") && !args.isEmpty()) return Placeholders.PROCESSES;
        if (call.isAny("pgrep"))
            return DangerousPrograms.matchesBroadly(call) ? Placeholders.PROCESSES : Placeholders.AMBIENT;
        if (call.stdin().contains(Placeholders.PROCESSES) && narrows(call, line)) return Placeholders.COMPUTED;
        if (call.isAny("nc ncat netcat socat")) return Placeholders.DOWNLOADED;
        if (SETUP.matcher(line).matches() && !Placeholders.any(line)) return "";
        if ((call.isAny(PLAIN) && !line.contains(Placeholders.DOWNLOADED))
                || (call.isAny("dirname") && Placeholders.any(line))
                || line.startsWith("git rev-")
                || line.startsWith("git merge-base")
                || line.equals("git branch --show-current")) return Placeholders.AMBIENT;
        return Placeholders.derived(call.stdin());
    }

    private static boolean narrows(ProgramRun call, String line) {
        return (call.isAny("grep egrep rg") && !call.options("").has("v"))
                || call.isAny("head fzf")
                || (call.isAny("awk") && (line.contains("/") || line.contains("==")));
    }

    private static String echo(List<String> args) {
        int first = 0;
        while (first < args.size() && Regex.matches(args.get(first), "-[neE]+")) first++;
        String flags = String.join("", args.subList(0, first));
        return Escapes.decode(String.join(" ", ProgramOptions.from(args, first))) + (flags.contains("n") ? "" : "\n");
    }

    private static String printf(List<String> args, ShellFindings findings) {
        if (args.isEmpty()) return "";
        String format = Escapes.decode(args.get(0));
        Deque<String> values = new ArrayDeque<>(ProgramOptions.from(args, 1));
        StringBuilder output = new StringBuilder();
        int before;
        do {
            before = values.size();
            findings.spend(format.length() + 100L);
            output.append(CONVERSION
                    .matcher(format)
                    .replaceAll(found -> Matcher.quoteReplacement(convert(found.group(), values))));
        } while (!values.isEmpty() && values.size() < before);
        return output.toString();
    }

    private static String convert(String conversion, Deque<String> values) {
        if (conversion.equals("%%")) return "%";
        String value = values.isEmpty() ? "" : values.pop();
        return conversion.equals("%s")
                ? value
                : conversion.equals("%b") ? Escapes.decode(value) : Placeholders.derived(value);
    }

    static String base64(String encoded, Charset charset) {
        if (Placeholders.any(encoded)) return Placeholders.derived(encoded);
        try {
            return Placeholders.strip(new String(Base64.getMimeDecoder().decode(encoded), charset));
        } catch (IllegalArgumentException e) {
            return Placeholders.COMPUTED;
        }
    }
}
