package dev.toolgate.guard.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.toolgate.guard.Regex;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a program would print, as far as it matters when that is run or killed. */
final class Outputs {
    private static final Pattern CONVERSION = Pattern.compile("%[-+ #\\d.]*+[a-zA-Z%]");
    /** These print the lines that set a tool up in a shell, and are meant for eval: each program, with its first arguments. */
    private static final Map<String, Regex> SETUP = new HashMap<>();

    private static final Regex COMPLETIONS = new Regex("completions?( .*)?");
    private static final String SOME_FILES = "./" + Placeholders.COMPUTED;

    static {
        setup("ssh-agent dircolors keychain lesspipe register-python-argcomplete", ".*");
        setup("pyenv rbenv nodenv goenv jenv starship zoxide atuin", "(virtualenv-)?init");
        setup("direnv conda mamba micromamba", "hook|export|shell\\S*");
        setup("brew", "shellenv");
        setup("fnm opam docker-machine go", "env");
        setup("mise", "env|activate");
        setup("rtx", "activate");
        setup("minikube", "(-p \\S+ )?docker-env");
        setup("poetry", "env activate");
        setup("aws", "configure export-credentials");
        setup("luarocks", "path");
        setup("fzf", "--(ba|z)sh");
    }

    private static final Pattern LISTS_FILES = Pattern.compile(
            "git (ls-files|diff .*--name-only).*|(rg|grep|git grep) (.* )?(-[a-zA-Z]*l[a-zA-Z]*|--files\\S*)( .*)?");

    private Outputs() {}

    private static void setup(String programs, String arguments) {
        Regex regex = new Regex("(" + arguments + ")( .*)?");
        for (String program : programs.split(" ", -1)) SETUP.put(program, regex);
    }

    static String of(ProgramRun call, ShellFindings findings) {
        String own = own(call, findings);
        if (own != null) return own;
        if (call.stdin().contains(Placeholders.PROCESSES) && narrows(call)) return Placeholders.COMPUTED;
        if (setsUp(call)) return "";
        return isPlain(call) ? Placeholders.AMBIENT : Placeholders.derived(call.stdin());
    }

    /** Null where nothing more is known of it. */
    private static @Nullable String own(ProgramRun call, ShellFindings findings) {
        List<String> args = call.args();
        return switch (call.name()) {
            case "echo" -> echo(args);
            case "printf" -> printf(ProgramOptions.leading(args, "").operands(), findings);
            case "cd", "true", "false", ":", "test", "[", "set", "sleep" -> "";
            case "pwd" -> call.folder();
            case "mktemp" -> "/tmp/tmp." + Placeholders.AMBIENT;
            case "realpath", "readlink" ->
                call.options("").operands().size() == 1
                        ? call.resolve(call.options("").operand(0))
                        : null;
            case "find" ->
                Find.of(args).found().stream()
                        .map(found -> found + Placeholders.FOUND)
                        .collect(joining("\n"));
            case "ls" -> listed(call.options(""));
            case "docker", "podman", "nerdctl" -> containers(line(call));
            case "git" ->
                String.join(" ", args).equals("rev-parse --show-toplevel") ? call.folder() : fileNames(line(call));
            case "rg" -> fileNames(line(call));
            case "grep" -> {
                String names = fileNames(line(call));
                yield names != null ? names : filtered(call.stdin(), true);
            }
            case "head", "tail" -> filtered(call.stdin(), true);
            case "sort", "uniq" -> filtered(call.stdin(), false);
            case "which" -> call.options("").operand(0);
            case "base64" ->
                call.options("").has("d D decode")
                                && call.options("").operands().isEmpty()
                        ? base64(call.stdin(), UTF_8)
                        : null;
            case "ps" -> !call.options("").has("p C pid ppid") && !args.isEmpty() ? Placeholders.PROCESSES : null;
            case "pgrep" -> DangerousPrograms.matchesBroadly(call) ? Placeholders.PROCESSES : Placeholders.AMBIENT;
            case "nc", "ncat", "netcat", "socat" -> Placeholders.DOWNLOADED;
            default -> null;
        };
    }

    private static String line(ProgramRun call) {
        return call.name() + " " + String.join(" ", call.args());
    }

    private static @Nullable String listed(ProgramOptions ls) {
        return ls.operands().size() > 1
                ? null
                : (ls.operand(0).contains("*") ? ls.operand(0) : "./*") + Placeholders.FOUND;
    }

    private static @Nullable String containers(String line) {
        if (!Regex.matches(line, "\\w+ (ps|container ls).*")) return null;
        return Regex.matches(line, ".* (-f|--filter|-l|--latest).*") ? Placeholders.AMBIENT : Placeholders.PROCESSES;
    }

    private static @Nullable String fileNames(String line) {
        return line.length() < 2000 && LISTS_FILES.matcher(line).matches() ? SOME_FILES : null;
    }

    /** A list of files stays one. Where lines are dropped, it no longer stands for all that its pattern matches. */
    private static @Nullable String filtered(String stdin, boolean drops) {
        if (stdin.strip().endsWith(Placeholders.FOUND))
            return drops ? stdin.replace("*" + Placeholders.FOUND, Placeholders.COMPUTED) : stdin;
        return stdin.equals(SOME_FILES) ? stdin : null;
    }

    private static boolean setsUp(ProgramRun call) {
        Regex own = SETUP.get(call.name());
        if (own == null && (call.args().isEmpty() || !call.args().get(0).startsWith("completion"))) return false;
        String args = String.join(" ", call.args());
        return ((own != null && own.matches(args)) || COMPLETIONS.matches(args)) && !Placeholders.any(line(call));
    }

    /** Whether it prints no more than a number or a name. */
    private static boolean isPlain(ProgramRun call) {
        return switch (call.name()) {
            case "date",
                    "nproc",
                    "id",
                    "whoami",
                    "hostname",
                    "uname",
                    "seq",
                    "wc",
                    "tty",
                    "uuidgen",
                    "pidof",
                    "lsof",
                    "basename",
                    "realpath",
                    "readlink" -> !line(call).contains(Placeholders.DOWNLOADED);
            case "dirname" -> Placeholders.any(line(call));
            case "git" -> Regex.matches(String.join(" ", call.args()), "(?s)(rev-|merge-base).*|branch --show-current");
            default -> false;
        };
    }

    private static boolean narrows(ProgramRun call) {
        String line = line(call);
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
