package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.shell.Word.Part;
import dev.toolgate.guard.shell.Word.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns words into arguments, as far as the script's own text settles them, and keeps the script's variables. */
final class Expansion {
    private static final char SPLIT = '\uE008';
    /** Keeps a quoted argument that is empty. */
    private static final String KEEP = "\uE009";

    private static final char OPEN = '\uE00A';
    private static final char COMMA = '\uE00B';
    private static final char CLOSE = '\uE00C';
    private static final Pattern FALLBACK = Pattern.compile(":?([-=+?])(.*)", Pattern.DOTALL);
    private static final Pattern ASSIGNMENT = Pattern.compile("([A-Za-z_]\\w*+)(\\[[^]]*+])?(\\+?)=");
    private static final Pattern BLANKS = Pattern.compile("[ \t\n]");

    private static final Map<String, List<String>> INHERITED = Map.of(
            "HOME",
            List.of("~"),
            "PWD",
            List.of(Placeholders.HERE),
            "TMPDIR",
            List.of(Placeholders.TEMP),
            "IFS",
            List.of(" \t\n"),
            "SHELL",
            List.of("sh"),
            "BASH",
            List.of("bash"));

    private final ShellFindings findings;
    private final Function<Word.Substitution, String> substitute;

    /** A scalar is a list of one; "@" holds the positional parameters from $0. */
    final Map<String, List<String>> variables = new HashMap<>(INHERITED);
    /** Above zero in code that may not run, or whose assignments may not last. */
    int uncertain;

    int changes;

    Expansion(ShellFindings findings, Function<Word.Substitution, String> substitute) {
        this.findings = findings;
        this.substitute = substitute;
    }

    static boolean isAssignment(String text) {
        return text.indexOf('=') > 0 && ASSIGNMENT.matcher(text).lookingAt();
    }

    void assign(String assignment) {
        Matcher found = ASSIGNMENT.matcher(assignment);
        if (!found.lookingAt()) return;
        String name = found.group(1);
        List<String> value =
                new ArrayList<>(List.of(assignment.substring(found.end()).split(String.valueOf(SPLIT), -1)));
        boolean array = value.size() > 1;
        if (array) value.remove(0);
        if (found.group(2) != null) value = List.of(Placeholders.derived(assignment));
        else if (!found.group(3).isEmpty()) {
            List<String> old = variables.getOrDefault(name, List.of());
            value = array
                    ? Stream.concat(old.stream(), value.stream()).toList()
                    : List.of(String.join("", old) + value.get(0));
        }
        set(name, value);
    }

    void set(String name, List<String> value) {
        for (String item : value) findings.spend(item.length() + 8L);
        List<String> old = variables.get(name);
        boolean either = uncertain > 0
                && old != null
                && !old.equals(value)
                && !name.equals("IFS")
                && !name.equals("HOME")
                && !name.equals("TMPDIR");
        List<String> next = either ? List.of(Placeholders.derived(old + " " + value)) : value;
        if (!next.equals(variables.put(name, next))) changes++;
    }

    /** The word as one string, as in an assignment or a here-document. */
    String text(Word word) {
        StringBuilder text = new StringBuilder();
        for (Part part : word.parts()) {
            if (part instanceof Word.Array array) {
                for (Word item : array.items())
                    for (String field : fields(item)) text.append(SPLIT).append(field);
            } else text.append(String.join(" ", values(part)));
        }
        return text.toString();
    }

    List<String> fields(Word word) {
        if (word.parts().size() == 1
                && word.parts().get(0) instanceof Text only
                && (only.quoted() || (!only.text().isEmpty() && only.text().indexOf('{') < 0))
                && !Placeholders.any(only.text())) {
            findings.spend(only.text().length() + 64L);
            return List.of(only.text());
        }
        if (isAssignment(word.start()) && word.parts().stream().anyMatch(Word.Array.class::isInstance))
            return List.of(text(word));
        StringBuilder marked = new StringBuilder();
        for (Part part : word.parts()) {
            if (part instanceof Text text && !text.quoted())
                marked.append(text.text().replace('{', OPEN).replace(',', COMMA).replace('}', CLOSE));
            else if ((part instanceof Word.Variable variable && !variable.quoted())
                    || (part instanceof Word.Substitution command && !command.quoted()))
                marked.append(split(String.join(" ", values(part))));
            else
                marked.append(
                        values(part).stream().map(KEEP::concat).collect(Collectors.joining(String.valueOf(SPLIT))));
        }
        List<String> fields = new ArrayList<>();
        Deque<String> open = new ArrayDeque<>(List.of(marked.toString()));
        while (!open.isEmpty()) {
            String next = open.pop();
            if (expandBraces(next, open)) continue;
            for (String field : next.split(String.valueOf(SPLIT), -1)) {
                findings.spend(32);
                if (!field.isEmpty())
                    fields.add(field.replace(KEEP, "")
                            .replace(OPEN, '{')
                            .replace(COMMA, ',')
                            .replace(CLOSE, '}'));
            }
        }
        return fields;
    }

    private String split(String value) {
        String result = BLANKS.matcher(value).replaceAll(String.valueOf(SPLIT));
        for (char separator :
                String.join("", variables.getOrDefault("IFS", List.of())).toCharArray()) {
            findings.spend(value.length() + 1L);
            if (!Placeholders.any(String.valueOf(separator))) result = result.replace(separator, SPLIT);
        }
        return result;
    }

    /** Expands the innermost pair of braces onto {@code open}; false if there is none. */
    private boolean expandBraces(String text, Deque<String> open) {
        findings.spend(text.length() + 32L);
        int close = text.indexOf(CLOSE);
        if (close < 0) return false;
        int start = text.lastIndexOf(OPEN, close);
        String after = text.substring(close + 1);
        String[] choices = text.substring(start + 1, close).split(String.valueOf(COMMA), -1);
        findings.spend((long) choices.length * text.length());
        if (start < 0) open.push(text.substring(0, close) + '}' + after);
        else if (choices.length == 1) open.push(text.substring(0, start) + '{' + choices[0] + '}' + after);
        else for (int i = choices.length - 1; i >= 0; i--) open.push(text.substring(0, start) + choices[i] + after);
        return true;
    }

    private List<String> values(Part part) {
        List<String> values = List.of(Placeholders.AMBIENT);
        if (part instanceof Text text) values = List.of(text.text());
        else if (part instanceof Word.Substitution command) values = List.of(substitute.apply(command));
        else if (part instanceof Word.Variable variable) values = findings.nested(4, () -> valueOf(variable));
        else if (part instanceof Word.Arithmetic sum) findings.nested(4, () -> text(sum.expression()));
        else if (part instanceof Word.Array array) findings.nested(4, () -> text(new Word(List.of(array))));
        for (String value : values) findings.spend(value.length() + 8L);
        return values;
    }

    private List<String> valueOf(Word.Variable variable) {
        String modifier = text(variable.modifier());
        List<String> known = lookUp(variable.name());
        Matcher fallback = FALLBACK.matcher(modifier);
        if (fallback.matches() && !fallback.group(1).equals("?")) {
            if (known != null
                    && !String.join("", known).isEmpty()
                    && !fallback.group(1).equals("+")) return known;
            List<String> value = List.of(fallback.group(2));
            if (fallback.group(1).equals("=")) set(variable.name(), value);
            return value;
        }
        if (variable.name().isEmpty())
            return List.of(modifier.startsWith("#") ? Placeholders.AMBIENT : Placeholders.COMPUTED);
        if (known == null) return List.of(Placeholders.AMBIENT);
        if (modifier.isEmpty() || modifier.equals("[@]") || modifier.equals("[*]") || fallback.matches()) return known;
        return List.of(Placeholders.derived(String.join("", known)));
    }

    private @Nullable List<String> lookUp(String name) {
        List<String> given = variables.get("@");
        if (name.equals("@") || name.equals("*")) return given == null ? null : ProgramOptions.from(given, 1);
        if (given == null || !Regex.matches(name, "\\d{1,4}")) return variables.get(name);
        int index = Integer.parseInt(name);
        return List.of(
                index < given.size()
                        ? given.get(index)
                        : given.contains(Placeholders.AMBIENT) ? Placeholders.AMBIENT : "");
    }
}
