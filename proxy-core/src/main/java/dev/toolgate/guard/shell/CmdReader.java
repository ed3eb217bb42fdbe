package dev.toolgate.guard.shell;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.guard.Regex;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a line or a batch of cmd.exe. */
final class CmdReader {
    private static final Pattern TOKEN = Pattern.compile(
            "&&|\\|\\||[&|\\n()]|\\d?>>?&\\d|\\d?>>?|<|(?:\"[^\"\\n]*+\"?|\\^.|[^\\s&|<>()\"^]|(?<=[^\\s(&|])\\([^\\s()]*+\\))++",
            Pattern.DOTALL);
    private static final Pattern VARIABLE =
            Pattern.compile("%%?(?:~\\w*)?([A-Za-z])\\b(?!%)|[%!]([\\w()]++)(?::[^%!]*+)?[%!]");

    private final Programs programs;
    private final ShellFindings findings;
    private final Map<String, String> variables = new HashMap<>();
    private final Deque<String> tokens = new ArrayDeque<>();

    CmdReader(Programs programs, ShellFindings findings) {
        this.programs = programs;
        this.findings = findings;
    }

    String read(String source, String stdin) {
        findings.spend(16L * source.length());
        TOKEN.matcher(Regex.replaceAll(source, "(?im)^[ \\t@]*+(?:rem\\b|:).*+", ""))
                .results()
                .forEach(token -> tokens.add(token.group()));
        String input = stdin;
        String output = "";
        while (!tokens.isEmpty()) {
            output = command(input);
            input = "|".equals(tokens.poll()) ? output : "";
        }
        return output;
    }

    /** Reads up to the next operator. */
    private String command(String input) {
        List<String> argv = new ArrayList<>();
        Map<String, Boolean> targets = new LinkedHashMap<>();
        String in = input;
        while (!tokens.isEmpty()
                && !Regex.matches(tokens.peek(), "&&?|\\|\\|?|[\\n)]")
                && !(argv.isEmpty() && "(".equals(tokens.peek()))) {
            String token = tokens.pop();
            if (token.equals("<")) in = programs.read(WindowsCommands.slashed(word()));
            else if (Regex.matches(token, "\\d?>>?"))
                targets.put(WindowsCommands.slashed(word()), token.endsWith(">>"));
            else if (!Regex.matches(token, "\\d?>>?&\\d")
                    && (!argv.isEmpty() || !keyword(WindowsCommands.lower(token).replaceFirst("^@", ""))))
                argv.add(argv.isEmpty() ? expand(token).replaceFirst("^@", "") : expand(token));
        }
        if (!argv.isEmpty() && Regex.matches(argv.get(0), "(?i)[a-z]+/\\w.*"))
            argv.addAll(0, List.of(argv.remove(0).split("(?=/)")));
        if (argv.size() > 1 && argv.get(0).equalsIgnoreCase("set")) {
            String[] pair = String.join(" ", ProgramOptions.from(argv, 1)).split("=", 2);
            if (pair.length == 2) variables.put(WindowsCommands.lower(pair[0]), pair[1]);
            programs.assigned(pair[0].toUpperCase(Locale.ROOT) + "=");
            argv = List.of("true");
        }
        String output = argv.isEmpty() ? "" : programs.windows.cmd(argv, in);
        targets.forEach((file, append) -> {
            if (!file.equalsIgnoreCase("nul")) programs.write(file, output, append);
        });
        return output;
    }

    /** Takes what stands before the command of an {@code if}, a {@code for} and the like. */
    private boolean keyword(String word) {
        switch (word) {
            case "if" -> {
                String test = word();
                while (Regex.matches(test, "(?i)/i|not")) test = word();
                if (Regex.matches(test, "(?i)exist|defined|errorlevel") || test.endsWith("==")) word();
                else if (!test.contains("==") && !word().matches("==.+")) word();
            }
            case "for" -> loop();
            case "start" -> {
                while (!tokens.isEmpty() && Regex.matches(tokens.peek(), "\"\"|/\\w+")) tokens.pop();
            }
            case "else", "call" -> {}
            default -> {
                return false;
            }
        }
        return true;
    }

    private void loop() {
        String name = "";
        while (!tokens.isEmpty() && !tokens.peek().equals("(")) {
            String token = tokens.pop();
            if (token.startsWith("%")) name = WindowsCommands.lower(token.replace("%", ""));
        }
        tokens.poll();
        List<String> items = new ArrayList<>();
        while (!tokens.isEmpty() && !tokens.peek().equals(")")) items.add(word());
        tokens.poll();
        tokens.poll();
        String set = String.join(" ", items);
        boolean runs = set.startsWith("'") && set.endsWith("'") && set.length() > 1;
        if (runs)
            findings.nested(8, () -> new CmdReader(programs, findings).read(set.substring(1, set.length() - 1), ""));
        variables.put(name, items.size() == 1 && !runs ? set : Placeholders.AMBIENT);
    }

    private String word() {
        return tokens.isEmpty() ? "" : expand(tokens.pop());
    }

    private String expand(String token) {
        String expanded = VARIABLE.matcher(token.replace("\"", "").replaceAll("(?s)\\^(.)", "$1"))
                .replaceAll(found -> {
                    String name = WindowsCommands.lower(requireNonNullElse(found.group(1), found.group(2)));
                    String value = name.equals("cd")
                            ? programs.resolve(".")
                            : variables.getOrDefault(
                                    name, found.group(1) != null ? found.group() : WindowsCommands.environment(name));
                    findings.spend(value.length());
                    return Matcher.quoteReplacement(value);
                });
        findings.spend(expanded.length());
        return expanded;
    }
}
