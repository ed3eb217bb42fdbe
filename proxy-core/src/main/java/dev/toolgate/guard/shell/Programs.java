package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a simple command on paper: judges it, follows what it would start, and notes the files that it would write. */
final class Programs {
    static final Set<String> DECLARATIONS = Set.of("export", "declare", "typeset", "local", "readonly");
    private static final Regex VARIANT =
            new Regex("(?:(mkfs)\\.\\w+|(python|pypy|perl|ruby|php|lua)[\\d.]+|g(rm|sed|find|timeout|xargs|dd))\\z");
    private static final Pattern USUAL_FOLDER = Pattern.compile("(/usr(/local)?|/opt/homebrew)?/s?bin/[^/]+");
    /** Variables that change how a program speaks, and not what runs. */
    private static final Pattern HARMLESS_VARIABLE = Pattern.compile(
            "(?s)(LANG|LC_\\w+|TZ|CI|TERM|COLUMNS|DEBUG|(NO|FORCE)_COLOR|(NODE|RAILS|APP)_ENV|RUST_(LOG|BACKTRACE)|PYTHON(UNBUFFERED|UTF8|DONTWRITEBYTECODE)|GIT_OPTIONAL_LOCKS)=.*|(GIT_)?PAGER=(cat)?");
    /** Those that are usually exported already, so that a plain assignment reaches later programs. */
    private static final Pattern STEERING_VARIABLE = Pattern.compile(
            "(?s)(\\w*PATH|HOME|SHELL|ENV|BASH\\w*|(LD|DYLD|GIT|XDG|LESS|PERL|RUBY|PYTHON)\\w*|\\w*(PAGER|EDITOR|_OPTIONS|_OPTS|_CONFIG))\\+?=.*");

    private static final Pattern PATTERN = Pattern.compile("[*?]|\\[.|\\{.*\\.\\.");

    private final Expansion expansion;
    private final ShellFindings findings;
    private final Launchers launchers;
    private final Map<String, String> files = new HashMap<>();
    private final Map<String, String> aliases = new HashMap<>();
    private final Deque<String> earlierFolders = new ArrayDeque<>();
    final WindowsCommands windows;
    private String folder = Placeholders.HERE;
    /** The file whose committed content the last command printed, or "". */
    private String committed = "";

    Programs(ScriptWalker walk, Expansion expansion, ShellFindings findings) {
        this.expansion = expansion;
        this.findings = findings;
        this.windows = new WindowsCommands(this, findings);
        this.launchers = new Launchers(this, new Interpreters(walk, this, findings), expansion, findings);
    }

    String run(List<String> argv, String stdin) {
        return run(argv, stdin, List.of());
    }

    /** The assignments are those that stand before the program's name. */
    String run(List<String> argv, String stdin, List<String> assignments) {
        if (argv.isEmpty()) return stdin;
        ProgramRun call = judge(argv, stdin);
        ShellFindings.Met met = findings.last();
        met.disguised |= !areHarmless(assignments);
        return findings.inside(met, () -> follow(argv.get(0), call));
    }

    ProgramRun judge(List<String> argv, String stdin) {
        findings.spend(300L + stdin.length() + folder.length() * (long) argv.size());
        for (String arg : argv) findings.spend(arg.length() + 100L);
        String path = argv.get(0);
        ProgramRun call = new ProgramRun(nameOf(path), ProgramOptions.from(argv, 1), stdin, folder);
        boolean git = call.name().equals("git");
        boolean inFolder = path.indexOf('/') >= 0;
        ProgramRun plain = git ? Git.withoutGlobalOptions(call) : call;
        List<String> words = new ArrayList<>(argv.size());
        String base = SystemPaths.baseName(path).toLowerCase(Locale.ROOT);
        words.add(base.endsWith(".exe") || base.endsWith(".cmd") ? base.substring(0, base.length() - 4) : base);
        words.addAll(plain.args());
        ShellFindings.Met met = findings.meet(words);
        met.wrapper = Launchers.isWrapper(call);
        met.disguised |= (inFolder && !USUAL_FOLDER.matcher(path).matches()) || (git && Git.isRedirected(call));
        if (inFolder && !SystemPaths.baseName(path).isEmpty() && !path.startsWith("/") && !Placeholders.any(path))
            findings.path(resolve(path), PathUse.Use.LOOK);
        if (!plain.folder().equals(Placeholders.HERE)) findings.path(plain.folder(), PathUse.Use.FOLDER);
        Effects.note(plain, met, findings);
        DangerousPrograms.judge(call, findings);
        if (git) committed = Git.judge(plain, findings);
        else if (!call.isAny("cat tee")) committed = "";
        return call;
    }

    /** Without its folder, version or extension, in lower case. */
    static String nameOf(String path) {
        String name = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        if (name.length() > 255) return Placeholders.derived(name);
        Matcher variant = VARIANT.at(name, 0);
        if (variant != null) return variant.replaceFirst("$1$2$3");
        if (name.length() > 4 && (name.endsWith(".exe") || name.endsWith(".cmd") || name.endsWith(".bat")))
            return name.substring(0, name.length() - 4);
        int at = name.lastIndexOf('@');
        return at > 0 && Regex.matches(name.substring(at + 1), "[\\w.^~-]+") ? name.substring(0, at) : name;
    }

    private static boolean isLetters(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) < 'a' || name.charAt(i) > 'z') return false;
        }
        return true;
    }

    static boolean areHarmless(List<String> assignments) {
        return assignments.isEmpty()
                || assignments.stream()
                        .allMatch(assignment ->
                                HARMLESS_VARIABLE.matcher(assignment).matches());
    }

    void assign(String assignment) {
        expansion.assign(assignment);
        assigned(assignment);
    }

    /** Notes {@code NAME=value}, which later commands inherit. */
    void assigned(String assignment) {
        findings.tainted |= STEERING_VARIABLE.matcher(assignment).matches() && !areHarmless(List.of(assignment));
    }

    String resolve(String path) {
        return SystemPaths.resolve(folder, path);
    }

    void goTo(String path) {
        standIn(resolve(path));
    }

    private void standIn(String resolved) {
        folder = resolved;
        expansion.variables.put("PWD", List.of(resolved));
    }

    /** Does {@code work} in a process of its own, whose change of folder does not last. */
    String apart(Supplier<String> work) {
        String before = folder;
        try {
            return work.get();
        } finally {
            standIn(before);
        }
    }

    /** Does {@code work}, which may not run, so that after a change of folder nobody knows where the script is. */
    String conditionally(Supplier<String> work) {
        String before = folder;
        String output = work.get();
        if (!folder.equals(before)) goTo(Placeholders.AMBIENT);
        return output;
    }

    String powerShell(String script) {
        return new PowerShellReader(this, findings).read(script);
    }

    String cmd(String script, String stdin) {
        return new CmdReader(this, findings).read(script, stdin);
    }

    private void changeFolder(ProgramRun call) {
        ProgramOptions options = call.options("");
        String target = options.operand(0);
        String before = folder;
        if (call.isAny("popd") || target.equals("-"))
            goTo(earlierFolders.isEmpty() ? Placeholders.AMBIENT : earlierFolders.pop());
        else goTo(options.operands().isEmpty() ? "~" : target.isEmpty() ? "." : target);
        if (!call.isAny("popd")) earlierFolders.push(before);
        findings.path(folder, PathUse.Use.FOLDER);
    }

    private String follow(String path, ProgramRun call) {
        if (path.contains(Placeholders.DOWNLOADED)) Interpreters.runsDownload(findings);
        else if (Placeholders.any(call.name())
                || (!isLetters(call.name()) && PATTERN.matcher(call.name()).find()))
            findings.unresolved("the program's name is computed");
        String alias = aliases.remove(path);
        if (alias != null) {
            launchers.script(alias + " " + Launchers.quoted(call.args()), call.stdin());
            aliases.put(path, alias);
        }
        String written = path.contains("/") ? files.get(SystemPaths.resolve(folder, path)) : null;
        if (written != null
                && (written.contains(Placeholders.DOWNLOADED)
                        || (!Placeholders.any(written) && Regex.matches(written, "(?s)(?!#!).*|#![^\n]*sh\\b.*"))))
            return apart(() -> launchers.script(written, ""));
        String output = launchers.follow(call);
        return output != null ? output : effects(call);
    }

    private String effects(ProgramRun call) {
        List<String> args = call.args();
        if (DECLARATIONS.contains(call.name())) {
            boolean transforms = !call.isAny("export") && call.options("").has("n l u");
            for (String arg : args) assign(transforms ? arg + Placeholders.COMPUTED : arg);
            return "";
        }
        switch (call.name()) {
            case "cd", "pushd", "popd" -> changeFolder(call);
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
        if (connects(file)) return Placeholders.DOWNLOADED;
        findings.path(resolve(file), PathUse.Use.READ);
        return file.equals("/dev/null") ? "" : Objects.requireNonNullElse(written(file), Placeholders.COMPUTED);
    }

    void write(String file, String content, boolean append) {
        if (Regex.matches(file, "\\d|-") || connects(file)) return;
        findings.path(resolve(file), PathUse.Use.WRITE);
        if (SystemPaths.isSystemFile(SystemPaths.resolve(folder, file)))
            findings.danger(
                    CommandKind.SYSTEM_WRITE,
                    "the command's output overwrites or adds to a device or a system file, such as those in /etc");
        keep(file, content, append);
    }

    private boolean connects(String file) {
        if (!file.startsWith("/dev/tcp/") && !file.startsWith("/dev/udp/")) return false;
        findings.host(file.substring("/dev/tcp/".length()).split("/", 2)[0].toLowerCase(Locale.ROOT));
        findings.last().readOnly = false;
        return true;
    }

    private void keep(String file, String content, boolean append) {
        if (!append && resolve(file).equals(committed))
            findings.danger(
                    CommandKind.GIT_DATA_LOSS,
                    "writing a committed version over a file discards its uncommitted changes");
        String whole = append ? Objects.requireNonNullElse(written(file), "") + content : content;
        findings.spend((long) whole.length() + folder.length());
        files.put(SystemPaths.resolve(folder, file), whole);
    }
}
