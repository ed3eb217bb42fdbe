package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks through the Python, JavaScript, Ruby, Perl or PHP of a command line for calls that touch files, SQL or a shell. */
final class InlineCode {
    private static final Pattern STRING = Pattern.compile(
            "\"\"\"(?:[^\"]++|\"(?!\"\"))*+\"\"\"|'''(?:[^']++|'(?!''))*+'''|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'|`(?:[^`\\\\]++|\\\\.)*+`|(?<![^\\s;])(?:#|//)[^\\n]*+",
            Pattern.DOTALL);
    /** In code whose strings are numbered, as in {@code open(\uE00D0\uE00D)}. */
    private static final Pattern CALL = Pattern.compile(
            "(?<![\\w$])(?:(?<tree>rmtree|remove_tree|rm_rf?|remove_dir|remove_entry(?:_secure)?|rimraf(?:Sync)?|emptyDir(?:Sync)?|removeSync)"
                    + "|(?<file>(?:os|Deno|File)\\.(?:remove|delete)|unlink(?:Sync)?|rm(?:dir)?(?:Sync)?)"
                    + "|(?<shell>system|popen|shell_exec|execSync|exec|spawnSync|check_output|check_call|Popen|subprocess\\.(?:run|call))"
                    + "|(?<sql>execute|executescript|query|prepare|\\$executeRawUnsafe)"
                    + "|(?<write>writeFile(?:Sync)?|appendFile(?:Sync)?|file_put_contents|File\\.write)"
                    + "|(?<read>open|Path|readFile(?:Sync)?|readTextFile(?:Sync)?|file_get_contents|File\\.read|dotenv_values)"
                    + "|(?<url>fetch|urlopen|(?:requests|httpx|axios|https?)\\.(?:get|post|put|delete))"
                    + ")(?:\\s*+\\(|[ \\t]++(?=\uE00D))(?=(?<arguments>[^;\\n]{0,300}+))");

    private static final Pattern LITERAL = Pattern.compile("\uE00D(\\d++)\uE00D");
    private static final Pattern FIRST = Pattern.compile(
            "\\s*+(?:[\\w.]*(?:Path|expanduser|join|resolve|str)\\()*+\\[?[rbf]?(?:\uE00D(\\d++)\uE00D(\\s*[+/%])?|([\\w$.]++))");

    private final List<String> strings = new ArrayList<>();
    private final ProgramRun run;
    private final ShellFindings findings;
    private final String code;

    private InlineCode(String source, ProgramRun run, ShellFindings findings) {
        this.run = run;
        this.findings = findings;
        this.code = STRING.matcher(source).replaceAll(found -> {
            String text = found.group();
            if (text.startsWith("#") || text.startsWith("/")) return "";
            int quote = text.length() >= 6 && (text.startsWith("\"\"\"") || text.startsWith("'''")) ? 3 : 1;
            strings.add(text.substring(quote, text.length() - quote));
            return "\uE00D" + (strings.size() - 1) + "\uE00D";
        });
    }

    static void read(String source, ProgramRun run, ShellFindings findings, Consumer<String> shell) {
        findings.spend(4L * source.length());
        InlineCode inline = new InlineCode(source, run, findings);
        for (Matcher call = CALL.matcher(inline.code); call.find(); ) inline.take(call, shell);
    }

    private void take(Matcher call, Consumer<String> shell) {
        findings.spend(1000);
        String arguments = call.group("arguments");
        String first = first(arguments, true);
        boolean known = !first.equals(Placeholders.AMBIENT);
        String path = run.resolve(first);
        if (call.group("tree") != null
                || (call.group("file") != null && Regex.matches(arguments, ".*recursive\\W+true.*"))) {
            findings.deletion(
                    CommandKind.FILE_LOSS,
                    "the code given to " + run.name() + " deletes a whole folder",
                    List.of(path));
            findings.path(path, Use.REMOVE);
        } else if (!known) return;
        else if (call.group("file") != null) removes(path);
        else if (call.group("shell") != null || call.group("sql") != null) {
            String text = arguments.stripLeading().startsWith("[")
                    ? Launchers.quoted(literals(arguments.split("]", 2)[0]))
                    : first;
            DataLanguages.sql(text, findings);
            if (call.group("shell") != null) findings.leniently(() -> shell.accept(text));
        } else if (call.group("url") != null) {
            if (Hosts.isUrl(first)) Hosts.ofUrl(first).forEach(findings::host);
        } else if (Regex.matches(arguments, "[^()]*+\\)\\.unlink\\(.*")) removes(path);
        else if (call.group("write") != null
                || Regex.matches(arguments, "[^()]*+\\)\\.write_.*")
                || literals(arguments.split("\\)", 2)[0]).stream()
                        .skip(1)
                        .anyMatch(mode -> Regex.matches(mode, "[wax]b?\\+?|r\\+"))) findings.path(path, Use.WRITE);
        else
            findings.path(
                    path,
                    !call.group().startsWith("Path") || Regex.matches(arguments, "[^()]*+\\)\\.(read_|open).*")
                            ? Use.READ
                            : Use.LOOK);
    }

    private void removes(String path) {
        Deletions.files("the code given to " + run.name(), List.of(path), findings);
        findings.path(path, Use.REMOVE);
    }

    /** The first argument, where it is a string or a variable that is set once. */
    private String first(String arguments, boolean followsName) {
        if (Regex.matches(arguments, "[\\w.\\s(]*(mkdtemp|gettempdir|tmpdir|TemporaryDirectory).*"))
            return "/tmp/" + Placeholders.AMBIENT;
        Matcher first = FIRST.matcher(arguments);
        if (!first.lookingAt()) return Placeholders.AMBIENT;
        if (first.group(1) != null)
            return strings.get(Integer.parseInt(first.group(1))).replaceAll("\\$?\\{[^{}]*+}", Placeholders.AMBIENT)
                    + (first.group(2) == null ? "" : "/" + Placeholders.AMBIENT);
        if (!followsName) return Placeholders.AMBIENT;
        findings.spend(code.length());
        List<String> values = Pattern.compile(
                        "(?<![\\w.])" + Pattern.quote(first.group(3)) + "\\s*+=(?!=)([^;\\n]{0,300}+)")
                .matcher(code)
                .results()
                .limit(2)
                .map(found -> found.group(1))
                .toList();
        return values.size() == 1 ? first(values.get(0), false) : Placeholders.AMBIENT;
    }

    private List<String> literals(String text) {
        return LITERAL.matcher(text)
                .results()
                .map(found -> strings.get(Integer.parseInt(found.group(1))))
                .toList();
    }
}
