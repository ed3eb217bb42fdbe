package dev.toolgate.guard.shell;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a simple command on paper: judges it, follows what it would start, and notes the files that it would write. */
final class Programs {
    static final Set<String> DECLARATIONS = Set.of("export", "declare", "typeset", "local", "readonly");
    private static final Pattern VARIANT = Pattern.compile(
            "^(?:(mkfs)\\.\\w+|(python|pypy|perl|ruby|php|lua)[\\d.]+|g(rm|sed|find|timeout|xargs|dd)|(.+)\\.exe)$");
    private static final Pattern PATTERN = Pattern.compile("[*?]|\\[.|\\{.*\\.\\.");

    private final Expansion expansion;
    private final ShellFindings findings;
    private final Launchers launchers;
    private final Map<String, String> files = new HashMap<>();
    private final Map<String, String> aliases = new HashMap<>();
    private String folder = "";

    Programs(ScriptWalker walk, Expansion expansion, ShellFindings findings) {
        this.expansion = expansion;
        this.findings = findings;
        this.launchers = new Launchers(this, new Interpreters(walk, this, findings), expansion, findings);
    }

    String run(List<String> argv, String stdin) {
        if (argv.isEmpty()) return stdin;
        return findings.nested(8, () -> follow(argv.get(0), judge(argv, stdin)));
    }

    ProgramRun judge(List<String> argv, String stdin) {
        findings.spend(300L + stdin.length() + folder.length() * (long) argv.size());
        for (String arg : argv) findings.spend(arg.length() + 100L);
        String path = argv.get(0);
        String name = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        ProgramRun call = new ProgramRun(
                name.length() > 255
                        ? Placeholders.derived(name)
                        : VARIANT.matcher(name).replaceFirst("$1$2$3$4"),
                ProgramOptions.from(argv, 1),
                stdin,
                folder);
        DangerousPrograms.judge(call, findings);
        return call;
    }

    private String follow(String path, ProgramRun call) {
        if (path.contains(Placeholders.DOWNLOADED)) Interpreters.runsDownload(findings);
        else if (Placeholders.any(call.name()) || PATTERN.matcher(call.name()).find())
            findings.unresolved("the program's name is computed");
        String alias = aliases.remove(path);
        if (alias != null) {
            launchers.script(alias + " " + Launchers.quoted(call.args()), call.stdin());
            aliases.put(path, alias);
        }
        String written = path.contains("/") ? files.get(SystemPaths.resolve(folder, path)) : null;
        if (written != null
                && (written.contains(Placeholders.DOWNLOADED)
                        || (!Placeholders.any(written) && written.matches("(?s)(?!#!).*|#![^\n]*sh\\b.*"))))
            return launchers.script(written, "");
        String output = launchers.follow(call);
        return output != null ? output : effects(call);
    }

    private String effects(ProgramRun call) {
        List<String> args = call.args();
        if (DECLARATIONS.contains(call.name())) {
            boolean transforms = !call.isAny("export") && call.options("").has("n l u");
            for (String arg : args) expansion.assign(transforms ? arg + Placeholders.COMPUTED : arg);
            return "";
        }
        switch (call.name()) {
            case "cd", "pushd", "popd" -> {
                String target = SystemPaths.resolve(folder, call.options("").operand(0));
                folder = (target.startsWith("/") || target.startsWith("~")) && !args.contains("-") ? target : "";
            }
            case "read", "mapfile", "readarray" -> {
                for (String name : call.options("p d n t u").operands())
                    expansion.set(name, List.of(Placeholders.derived(call.stdin())));
            }
            case "unset" -> args.forEach(name -> expansion.set(name, List.of("")));
            case "printf" -> {
                if (args.size() > 2 && args.get(0).equals("-v"))
                    expansion.set(
                            args.get(1),
                            List.of(run(
                                    Stream.concat(
                                                    Stream.of("printf"),
                                                    args.stream().skip(2))
                                            .toList(),
                                    "")));
            }
            case "set" -> {
                List<String> given = ProgramOptions.leading(args, "o").operands();
                if (!given.isEmpty() && !given.get(0).startsWith("+"))
                    expansion.set(
                            "@", Stream.concat(Stream.of("sh"), given.stream()).toList());
            }
            case "shift" ->
                expansion.variables.computeIfPresent(
                        "@",
                        (name, given) -> args.isEmpty() && given.size() > 1 && !given.contains(Placeholders.AMBIENT)
                                ? ProgramOptions.from(given, 1)
                                : List.of(Placeholders.AMBIENT, Placeholders.AMBIENT));
            case "alias" -> {
                for (String arg : args)
                    if (arg.contains("="))
                        aliases.put(arg.substring(0, arg.indexOf('=')), arg.substring(arg.indexOf('=') + 1));
            }
            case "cat" -> {
                StringBuilder output = new StringBuilder();
                List<String> names = call.options("").operands();
                for (String name : names) output.append(name.equals("-") ? call.stdin() : read(name));
                return names.isEmpty() ? call.stdin() : output.toString();
            }
            case "tee" -> {
                for (String name : call.options("").operands())
                    keep(name, call.stdin(), call.options("").has("a append"));
                return call.stdin();
            }
            case "curl", "wget", "fetch", "http", "https", "xh", "aria2c" -> {
                download(call);
                return Placeholders.DOWNLOADED;
            }
            default -> {}
        }
        return Outputs.of(call, findings);
    }

    private void download(ProgramRun call) {
        boolean wget = call.isAny("wget");
        String target = wget ? "O output-document" : "o output";
        ProgramOptions options = call.options(target + " H X d u A e T F");
        for (String file : options.values(target)) if (!file.equals("-")) write(file, Placeholders.DOWNLOADED, false);
        if (wget ? !options.has(target) : options.has("O remote-name")) {
            for (String url : options.operands())
                if (url.contains("/")) write(url.substring(url.lastIndexOf('/') + 1), Placeholders.DOWNLOADED, false);
        }
    }

    /** The name of a process substitution that prints {@code content}. */
    String pipeHolding(String content) {
        String name = "/dev/fd/" + (100 + files.size());
        files.put(name, content);
        return name;
    }

    /** Null unless the script itself wrote the file. */
    @Nullable
    String written(String file) {
        String content = files.get(SystemPaths.resolve(folder, file));
        findings.spend(folder.length() + (content == null ? 0L : content.length()));
        return content;
    }

    String read(String file) {
        if (file.startsWith("/dev/tcp/")) return Placeholders.DOWNLOADED;
        return file.equals("/dev/null") ? "" : Objects.requireNonNullElse(written(file), Placeholders.COMPUTED);
    }

    void write(String file, String content, boolean append) {
        if (file.matches("\\d|-")) return;
        if (SystemPaths.isSystemFile(SystemPaths.resolve(folder, file)))
            findings.danger(
                    CommandKind.SYSTEM_WRITE,
                    "the command's output overwrites or adds to a device or a system file, such as those in /etc");
        keep(file, content, append);
    }

    private void keep(String file, String content, boolean append) {
        String whole = append ? Objects.requireNonNullElse(written(file), "") + content : content;
        findings.spend((long) whole.length() + folder.length());
        files.put(SystemPaths.resolve(folder, file), whole);
    }
}
