package dev.toolgate.guard.shell;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.guard.Regex;
import dev.toolgate.json.DataFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the rows of {@code windows.yaml}: runs a command of PowerShell or cmd.exe as its POSIX twin. */
final class WindowsCommands {
    private record Row(List<String> positional, List<String> as) {}

    private static final JsonNode TABLE = DataFile.read(WindowsCommands.class, "windows.yaml");
    private static final String SWITCHES = TABLE.path("switches").asText().toLowerCase(Locale.ROOT);
    private static final Map<String, Row> POWERSHELL = rows("powershell");
    private static final Map<String, Row> CMD = rows("cmd");
    private static final Pattern WORD = Pattern.compile("(-\\w)?\\{(\\w+)}|(\\w+)\\?(.+)");
    /** Options that only the POSIX program of the same name takes, as PowerShell on Linux would run it. */
    private static final Pattern POSIX_OPTION = Pattern.compile("--.+|-(?=[rRfvilap]{2,4}$)(?!fi|pa|li|fil).+");

    private static final Regex POWERSHELL_OPTION = new Regex("(?i)-(recurse|force|(literal)?path|erroraction|uri)");
    private static final Pattern CMD_SWITCH = Pattern.compile("//?([A-Za-z?]{1,5})(:.*)?");

    private final Programs programs;
    private final ShellFindings findings;

    WindowsCommands(Programs programs, ShellFindings findings) {
        this.programs = programs;
        this.findings = findings;
    }

    private static Map<String, Row> rows(String shell) {
        Map<String, Row> rows = new HashMap<>();
        for (JsonNode json : TABLE.path(shell)) {
            Row row = new Row(
                    DataFile.words(json, "positional").stream()
                            .map(WindowsCommands::lower)
                            .toList(),
                    DataFile.words(json, "as"));
            for (String name : DataFile.words(json, "names")) rows.put(lower(name), row);
        }
        return rows;
    }

    /** Whether these words, which were read as Bash, were meant for PowerShell. */
    static boolean isPowerShell(List<String> words) {
        if (words.isEmpty() || !POWERSHELL.containsKey(words.get(0)))
            return !words.isEmpty() && Regex.matches(words.get(0), "iex|invoke-expression|start-process");
        return words.get(0).contains("-")
                || Regex.matches(words.get(0), "iwr|irm|gci|ri|sls")
                || POWERSHELL_OPTION.matchesAny(words);
    }

    static boolean isCmd(List<String> words) {
        if (words.isEmpty() || !CMD.containsKey(words.get(0))) return false;
        return Regex.matches(words.get(0), "rd|del|erase|xcopy|robocopy|findstr")
                || (words.get(0).equals("rmdir")
                        && words.stream().anyMatch(word -> Regex.matches(word, "(?i)(//?[sq])+")));
    }

    /** Each argument is a list, since a comma makes one. */
    String powerShell(String name, List<List<String>> args, String input) {
        List<String> flat = args.stream().flatMap(List::stream).toList();
        Row row = POWERSHELL.get(lower(name));
        boolean posix = !name.contains("-")
                && (flat.stream().anyMatch(arg -> POSIX_OPTION.matcher(arg).matches())
                        || (lower(name).matches("curl|wget")
                                && flat.stream()
                                        .noneMatch(arg -> Regex.matches(arg, "(?i)-(uri|outfile|usebasic.*)"))));
        if (row == null || posix) return program(name, flat, input);
        Map<String, List<String>> given = new LinkedHashMap<>();
        List<List<String>> unnamed = new ArrayList<>();
        for (Iterator<List<String>> rest = args.iterator(); rest.hasNext(); ) {
            List<String> arg = rest.next();
            if (!Regex.matches(arg.get(0), "(?s)-[A-Za-z].*")) {
                unnamed.add(arg);
                continue;
            }
            String[] pair = arg.get(0).substring(1).split(":", 2);
            String key = lower(pair[0])
                    .replaceFirst("^(literalpath|lp|filepath|pspath)$", "path")
                    .replaceFirst("^processname$", "name");
            boolean isSwitch =
                    !Regex.matches(key, "pa?t?h?|d|de|des|dest") && ProgramOptions.lists(SWITCHES, key, true);
            if (pair.length > 1 && isSwitch && pair[1].equalsIgnoreCase("false")) continue;
            given.put(key, pair.length > 1 ? List.of(pair[1]) : !isSwitch && rest.hasNext() ? rest.next() : List.of());
        }
        if (given.containsKey("whatif")) return run(name, flat, List.of("true"), input);
        fill(row, given, unnamed);
        return cmdlet(name, flat, row, given, input);
    }

    private String cmdlet(String name, List<String> args, Row row, Map<String, List<String>> given, String input) {
        String twin = row.as().get(0);
        if (Regex.matches(twin, "rm|cat|kill|cp|mv")
                && values(given, row.positional().get(0)) == null
                && !input.isBlank())
            given.put(row.positional().get(0), List.of(input.strip().split("\n")));
        List<String> processes = values(given, "name");
        if (twin.equals("kill") && processes != null)
            return run(
                    name,
                    args,
                    Stream.concat(Stream.of("pkill"), processes.stream()).toList(),
                    "");
        List<String> paths = requireNonNullElse(values(given, "path"), List.of("."));
        String output = run(
                name,
                args,
                twin(row, given),
                String.join("\n", requireNonNullElse(values(given, "value"), List.of(input))));
        if (twin.equals("ls")) {
            List<String> names = Stream.of("filter", "include")
                    .flatMap(key -> requireNonNullElse(values(given, key), List.<String>of()).stream())
                    .limit(16)
                    .toList();
            return paths.stream()
                    .limit(16)
                    .flatMap(path -> (names.isEmpty() ? Stream.of("*") : names.stream())
                            .map(each -> programs.resolve(
                                    slashed(path) + (path.contains("*") && names.isEmpty() ? "" : "/" + each))))
                    .collect(joining("\n"));
        }
        if (twin.equals("stat"))
            return paths.stream().map(path -> programs.resolve(slashed(path))).collect(joining("\n"));
        if (name.equalsIgnoreCase("Join-Path"))
            return args.stream().filter(arg -> !arg.startsWith("-")).collect(joining("/"));
        if (!twin.equals("true")) return output;
        return input.contains(Placeholders.PROCESSES)
                ? Placeholders.AMBIENT
                : lower(name).matches("where.*|\\?|sort.*|select.*|out-string") ? input : Placeholders.derived(input);
    }

    String cmd(List<String> argv, String input) {
        Row row = CMD.get(Programs.nameOf(slashed(argv.get(0))));
        List<String> args = ProgramOptions.from(argv, 1);
        if (row == null) return program(argv.get(0), args, input);
        Map<String, List<String>> given = new LinkedHashMap<>();
        List<List<String>> unnamed = new ArrayList<>();
        for (String arg : args) {
            Matcher option = CMD_SWITCH.matcher(arg);
            if (option.matches()) given.put(lower(option.group(1)), List.of());
            else if (Regex.matches(arg, "(/\\w)+"))
                for (String letter : arg.substring(1).split("/", -1)) given.put(lower(letter), List.of());
            else unnamed.add(List.of(arg));
        }
        fill(row, given, unnamed);
        boolean idle = given.containsKey("?") || (row.as().get(0).equals("cd") && unnamed.isEmpty());
        return run(argv.get(0), args, idle ? List.of("true") : twin(row, given), input);
    }

    private String program(String name, List<String> args, String input) {
        if (Programs.nameOf(name).matches("robocopy|xcopy|findstr"))
            return cmd(
                    Stream.concat(Stream.of(Programs.nameOf(name)), args.stream())
                            .toList(),
                    input);
        return programs.run(
                Stream.concat(Stream.of(slashed(name)), args.stream())
                        .map(word -> Regex.matches(word, "[^\\s\"']*+") ? slashed(word) : word)
                        .toList(),
                input);
    }

    private String run(String name, List<String> args, List<String> twin, String input) {
        String output = programs.run(twin, input);
        findings.last().original =
                Stream.concat(Stream.of(lower(name)), args.stream()).toList();
        return output;
    }

    /** The last parameter takes what is left over. */
    private static void fill(Row row, Map<String, List<String>> given, List<List<String>> unnamed) {
        List<String> open = row.positional().stream()
                .filter(name -> values(given, name) == null)
                .toList();
        Map<String, List<String>> filled = new HashMap<>();
        for (int i = 0; i < unnamed.size() && !open.isEmpty(); i++)
            filled.computeIfAbsent(open.get(Math.min(i, open.size() - 1)), absent -> new ArrayList<>())
                    .addAll(unnamed.get(i));
        given.putAll(filled);
    }

    private static List<String> twin(Row row, Map<String, List<String>> given) {
        List<String> argv = new ArrayList<>();
        for (String word : row.as()) {
            Matcher part = WORD.matcher(word);
            if (!part.matches()) argv.add(word);
            else if (part.group(3) != null) {
                List<String> on = values(given, lower(part.group(3)));
                if (on != null) argv.add(part.group(4));
            } else {
                for (String value : requireNonNullElse(values(given, lower(part.group(2))), List.<String>of())) {
                    if (part.group(1) != null) argv.add(part.group(1));
                    argv.add(Regex.matches(part.group(2), "Pattern|Query|InputObject") ? value : slashed(value));
                }
            }
        }
        return argv;
    }

    /** A parameter may be abbreviated, but a switch of cmd.exe, which has no value, is no path. */
    private static @Nullable List<String> values(Map<String, List<String>> given, String name) {
        List<String> whole = given.get(name);
        if (whole != null) return whole;
        for (var each : given.entrySet()) {
            if (name.startsWith(each.getKey())
                    && each.getValue().isEmpty() == ProgramOptions.lists(SWITCHES, name, false)) return each.getValue();
        }
        return null;
    }

    static String slashed(String path) {
        return path.replace('\\', '/');
    }

    /** The value of a variable of Windows' environment. */
    static String environment(String name) {
        return switch (lower(name)) {
            case "userprofile", "home" -> "~";
            case "temp", "tmp" -> "/tmp";
            case "appdata" -> "~/AppData/Roaming";
            case "localappdata" -> "~/AppData/Local";
            case "windir", "systemroot" -> "C:/Windows";
            case "systemdrive" -> "C:";
            default -> Placeholders.AMBIENT;
        };
    }

    static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
