package dev.toolgate.guard.shell;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.guard.Regex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses PowerShell and follows it as it goes: statements, pipelines, blocks, strings and variables. An expression's
 * operators are not worked out, but all that it could run is.
 */
final class PowerShellReader {
    private static final Pattern KEYWORD = Pattern.compile(
            "(?i)(?:if|elseif|else|foreach|for|while|do|until|switch|default|try|catch|finally|param|begin|process|end|trap|(?:function|filter)\\s++[\\w:-]++)(?=\\s*+[({\\[]|\\s++-)");
    private static final Pattern PREFIX = Pattern.compile("(?i)(?:return|throw)(?![\\w.-])");
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?i)(?:\\[[\\w.\\[\\]]++\\s*+)?(?:\\$([\\w:]++)|[\uE000-\uE00F])([.\\[][\\w.\\[\\]'\"$-]*+)?\\s*+(?:([-+*/]?)=(?!=)|(?<=\\s)in\\s)");
    private static final Pattern KEY = Pattern.compile("(?:[\\w.-]++|'[^']*+'|\"[^\"$]*+\")\\s*+=");
    private static final Pattern EXPRESSION =
            Pattern.compile("[$(@\"'\\[{!,+-]|[\uE000-\uE00F](?![/\\\\])|\\d[\\d.]*+(?i:[kmg]b)?+(?![\\w/\\\\])");
    private static final Pattern OPERATOR = Pattern.compile("-[A-Za-z]++|\\.\\.|\\?\\?|[-+*/%!,?:]");
    private static final Pattern REDIRECTION = Pattern.compile("[\\d*]?>(>|&\\d)?");
    private static final Pattern VARIABLE =
            Pattern.compile("\\$(?:\\{([^}]*+)}|((?i:env|script|global|using):\\w++|\\w++|[?^$]))");
    private static final Pattern MEMBER = Pattern.compile("(?:\\??\\.|::)([A-Za-z_]\\w*+)");
    private static final Pattern TYPE = Pattern.compile("\\[[A-Za-z][\\w.]*+(?:\\[[\\w., ]*+])?(?:\\([^()]*+\\))?]");
    private static final Pattern HERE_STRING = Pattern.compile("@(['\"])[ \\t]*+\\r?\\n");
    private static final Pattern HARMLESS_METHOD = Pattern.compile(
            "(?i)to\\w+|trim\\w*|split|substring|contains\\w*|(starts|ends)with|(last)?indexof|pad\\w+|equals|is?match(es)?|round|floor|ceiling|min|max|abs|join|format|replace|where|foreach|add\\w*|get\\w+|exists|combine|escape|isnullor\\w+");
    private static final String ENDS = ";|&)}\n\r";

    private final Programs programs;
    private final ShellFindings findings;
    private final Map<String, String> variables = new HashMap<>();
    private String source = "";
    private int at;

    PowerShellReader(Programs programs, ShellFindings findings) {
        this.programs = programs;
        this.findings = findings;
    }

    /** Gives what the script would print. */
    String read(String script) {
        findings.spend(8L * script.length());
        if (script.contains(Placeholders.DOWNLOADED)) Interpreters.runsDownload(findings);
        else if (script.contains(Placeholders.COMPUTED))
            findings.unresolved("PowerShell is given a script that is computed or comes from an unknown source");
        String outer = source;
        int place = at;
        source = Regex.replaceAll(script, "[\u2013-\u2015]", "-")
                .replaceAll("[\u2018-\u201B]", "'")
                .replaceAll("[\u201C-\u201E]", "\"");
        at = 0;
        try {
            return statements("", false);
        } catch (Outline.Malformed e) {
            findings.unresolved(ShellFindings.NO_PARSE);
            return Placeholders.COMPUTED;
        } finally {
            source = outer;
            at = place;
        }
    }

    private String statements(String closer, boolean table) {
        return findings.nested(8, () -> {
            List<String> outputs = new ArrayList<>();
            while (true) {
                skipBlanks();
                if (closer.isEmpty() ? at == source.length() : take(closer)) return String.join("\n", outputs);
                if (take(";") || take("\n") || take("\r") || take("&&") || take("||")) continue;
                if (table && take(KEY) == null) throw new Outline.Malformed();
                int start = at;
                outputs.add(statement().strip());
                findings.spend(outputs.get(outputs.size() - 1).length());
                skipBlanks();
                if (!source.startsWith("&&", at)) take("&");
                if (at == start) throw new Outline.Malformed();
            }
        });
    }

    private String statement() {
        skipBlanks();
        if (take(KEYWORD) != null) return programs.conditionally(this::clause);
        if (take(PREFIX) != null && !skipBlanks()) return "";
        Matcher assignment = take(ASSIGNMENT);
        if (assignment == null) return pipeline();
        while (!skipBlanks() && (take("\n") || take("\r"))) findings.spend(1);
        String value = findings.nested(8, this::statement).strip();
        String name = WindowsCommands.lower(requireNonNullElse(assignment.group(1), ""));
        boolean whole = assignment.group(2) == null
                && requireNonNullElse(assignment.group(3), "").isEmpty();
        variables.put(name, whole ? value : Placeholders.derived(value));
        if (name.startsWith("env:")) programs.assigned(name.substring(4).toUpperCase(Locale.ROOT) + "=" + value);
        return "";
    }

    /** What follows a keyword: conditions, types and options, up to the end of its block. */
    private String clause() {
        while (true) {
            skipBlanks();
            if (take("{")) return statements("}", false);
            if (take("(")) statements(")", false);
            else if (!take("\n") && !take("\r") && take(TYPE) == null && take(OPERATOR) == null) return "";
        }
    }

    private String pipeline() {
        String piped = element("");
        while (!skipBlanks() && !source.startsWith("||", at) && take("|")) {
            while (!skipBlanks() && (take("\n") || take("\r"))) findings.spend(1);
            variables.put("_", piped.strip());
            piped = element(piped);
        }
        return piped;
    }

    private String element(String input) {
        boolean called = take("&") || take(". ");
        if (!skipBlanks()) return "";
        boolean expression = !called && sees(EXPRESSION);
        List<List<String>> words = new ArrayList<>();
        Map<String, Boolean> targets = new LinkedHashMap<>();
        for (boolean operand = true; skipBlanks(); ) {
            Matcher redirection = take(REDIRECTION);
            if (redirection != null) {
                if (!redirection.group().contains("&") && skipBlanks())
                    targets.put(word(false), redirection.group(1) != null);
            } else if (!expression) words.add(list());
            else if (take(OPERATOR) != null) {
                words.add(List.of(Placeholders.AMBIENT));
                operand = true;
            } else if (!operand && take("{"))
                return programs.conditionally(() -> statements("}", false)); // a case of a switch
            else if (sees(EXPRESSION) && operand) {
                words.add(List.of(word(true)));
                operand = false;
            } else throw new Outline.Malformed();
        }
        String output = expression ? valueOf(words) : words.isEmpty() ? "" : command(words, input);
        targets.forEach((file, append) -> {
            if (!file.isEmpty() && !file.equalsIgnoreCase("nul"))
                programs.write(WindowsCommands.slashed(file), output, append);
        });
        return output;
    }

    private static String valueOf(List<List<String>> words) {
        return words.size() == 1 ? words.get(0).get(0) : Placeholders.derived(words.toString());
    }

    private String command(List<List<String>> words, String input) {
        String name = words.get(0).get(0);
        List<List<String>> args = words.subList(1, words.size());
        List<String> operands = args.stream()
                .flatMap(List::stream)
                .filter(arg -> !Regex.matches(arg, "(?i)-(command|filepath|argumentlist|wait|nonewwindow|passthru)"))
                .toList();
        switch (WindowsCommands.lower(name)) {
            case "" -> {
                return Placeholders.COMPUTED; // a block, which has been read
            }
            case "iex", "invoke-expression" -> {
                findings.meet(List.of("invoke-expression")).wrapper = true;
                return findings.inside(
                        findings.last(),
                        () -> read((operands.isEmpty() ? input : operands.get(0))
                                .replace(Placeholders.AMBIENT, Placeholders.COMPUTED)));
            }
            case "start-process", "saps", "start" -> {
                findings.meet(List.of("start-process")).wrapper = true;
                return findings.inside(
                        findings.last(), () -> new CmdReader(programs, findings).read(String.join(" ", operands), ""));
            }
            default -> {
                return programs.windows.powerShell(name, args, input);
            }
        }
    }

    private List<String> list() {
        List<String> items = new ArrayList<>();
        do {
            boolean group = sees(EXPRESSION)
                    && !source.startsWith("\"", at)
                    && !source.startsWith("'", at)
                    && !source.startsWith("@'", at)
                    && !source.startsWith("@\"", at);
            String word = word(false);
            items.addAll(group && !word.isBlank() ? word.lines().toList() : List.of(word));
        } while (skipBlanks() && take(",") && skipBlanks());
        return items;
    }

    /** A value with its members. Outside an expression, bare text may be part of it. */
    private String word(boolean expression) {
        StringBuilder text = new StringBuilder();
        int start = at;
        while (at < source.length() && (ENDS + " \t,>").indexOf(source.charAt(at)) < 0) {
            Matcher type = expression ? take(TYPE) : null;
            String value = type != null ? "" : value(at == start || expression);
            if (value != null) text.append(members(value, type == null ? "" : type.group()));
            else if (expression && !Character.isLetterOrDigit(source.charAt(at)) && !sees(EXPRESSION)) break;
            else if (source.startsWith("{", at) || (expression && at > start && sees(OPERATOR))) break;
            else {
                if (take("`") && at == source.length()) break;
                text.append(source.charAt(at++));
            }
        }
        if (at == start) throw new Outline.Malformed();
        findings.spend(text.length() + 50L);
        return text.toString();
    }

    /** A string, a variable or a group; null if none starts here. */
    private @Nullable String value(boolean first) {
        Matcher here = take(HERE_STRING);
        if (here != null)
            return string("\n" + here.group(1) + "@", here.group(1).equals("\""));
        if (take("'")) return string("'", false);
        if (take("\"")) return string("\"", true);
        if (take("$(") || take("@(") || take("(")) return statements(")", false);
        if (take("@{")) return Placeholders.derived(statements("}", true));
        if (first && take("{"))
            return programs.conditionally(() -> statements("}", false)).contains(Placeholders.DOWNLOADED)
                    ? Placeholders.DOWNLOADED
                    : "";
        if (at < source.length() && first && Placeholders.any(source.substring(at, at + 1)))
            return source.substring(at, ++at);
        return variable();
    }

    private @Nullable String variable() {
        Matcher variable = take(VARIABLE);
        if (variable == null) return null;
        String name = WindowsCommands.lower(requireNonNullElse(variable.group(1), variable.group(2)))
                .replaceFirst("^(script|global|using):", "");
        String known = variables.get(name.equals("psitem") ? "_" : name);
        if (known != null) return known;
        return switch (name) {
            case "true", "false" -> name;
            case "null" -> "";
            case "pwd" -> programs.resolve(".");
            default -> WindowsCommands.environment(Regex.replaceFirst(name, "^env:", ""));
        };
    }

    private String string(String end, boolean expands) {
        StringBuilder text = new StringBuilder();
        while (true) {
            if (end.length() == 1 && take(end + end)) text.append(end);
            else if (take(end)) return text.toString();
            else if (at == source.length()) throw new Outline.Malformed();
            else if (expands && take("`") && at < source.length())
                text.append(source.charAt(at++) == 'n' ? '\n' : source.charAt(at - 1));
            else {
                String value = !expands || !source.startsWith("$", at)
                        ? null
                        : take("$(") ? statements(")", false) : variable();
                if (value != null) findings.spend(value.length());
                if (value != null || at < source.length()) text.append(value != null ? value : source.charAt(at++));
            }
        }
    }

    private String members(String of, String type) {
        String value = of;
        while (true) {
            if (!value.isEmpty() && take("[")) {
                int end = source.indexOf(']', at);
                if (end < 0 || source.substring(at, end).contains("(")) throw new Outline.Malformed();
                at = end + 1;
                continue;
            }
            Matcher member = take(MEMBER);
            if (member == null) return value;
            String name = WindowsCommands.lower(member.group(1));
            if (take("(")) value = method(type, name, value, arguments());
            else if (!Regex.matches(name, "fullname|path|pspath|id|content")) value = Placeholders.derived(value);
        }
    }

    private List<String> arguments() {
        List<String> values = new ArrayList<>();
        int start = at;
        if (sees(EXPRESSION) && !sees(OPERATOR)) values.add(findings.nested(8, () -> word(true)));
        skipBlanks();
        if (!source.startsWith(")", at) && !take(",")) {
            at = start;
            values.clear();
        }
        values.add(statements(")", false));
        return values;
    }

    /** The methods of .NET that touch files or the network run as their POSIX twins. */
    private String method(String type, String name, String target, List<String> arguments) {
        String path = WindowsCommands.slashed(type.isEmpty() && name.equals("delete") ? target : arguments.get(0));
        if (name.equals("delete"))
            return programs.run(
                    arguments.contains("true") ? List.of("rm", "-rf", "--", path) : List.of("rm", "--", path), "");
        if (Regex.matches(name, "readall\\w+|openread|readlines")) return programs.run(List.of("cat", "--", path), "");
        if (Regex.matches(name, "(write|append)all\\w+")) return programs.run(List.of("tee", "--", path), "");
        if (Regex.matches(name, "(download|upload)\\w+")) return programs.run(List.of("curl", path), "");
        if (name.equals("kill")) return programs.run(List.of("kill", target), "");
        if (name.equals("create") && type.equalsIgnoreCase("[scriptblock]"))
            return read(arguments.get(0)).substring(0, 0);
        if (!HARMLESS_METHOD.matcher(name).matches()
                || (name.equals("replace") && !type.isEmpty() && !type.equalsIgnoreCase("[regex]")))
            findings.meet(List.of(type + "." + name));
        return name.equals("gettemppath") ? "/tmp" : Placeholders.derived(target + arguments);
    }

    /** Skips comments too. False at the end of a command. */
    private boolean skipBlanks() {
        while (true) {
            if (take("<#")) at = source.indexOf("#>", at) < 0 ? source.length() : source.indexOf("#>", at) + 2;
            else if (take("#")) at = source.indexOf('\n', at) < 0 ? source.length() : source.indexOf('\n', at);
            else if (!take(" ") && !take("\t") && !take("`\n") && !take("`\r\n")) break;
        }
        return at < source.length() && ENDS.indexOf(source.charAt(at)) < 0;
    }

    private boolean take(String text) {
        if (!source.startsWith(text, at)) return false;
        at += text.length();
        return true;
    }

    private boolean sees(Pattern pattern) {
        findings.spend(16);
        return pattern.matcher(source).region(at, source.length()).lookingAt();
    }

    private @Nullable Matcher take(Pattern pattern) {
        findings.spend(16);
        Matcher matcher = pattern.matcher(source).region(at, source.length());
        if (!matcher.lookingAt()) return null;
        at = matcher.end();
        return matcher;
    }
}
