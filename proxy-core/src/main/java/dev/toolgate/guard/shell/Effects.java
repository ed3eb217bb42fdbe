package dev.toolgate.guard.shell;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse.Use;
import dev.toolgate.json.DataFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the rows of {@code programs.yaml}: the paths and hosts that a command names, and whether it changes anything. */
final class Effects {
    /** The options that give their values this role. */
    private record Valued(String role, String names) {}

    private record Row(
            String valued,
            List<Role> operands,
            List<Valued> options,
            boolean script,
            String folder,
            String into,
            String givenBy,
            String inPlace,
            @Nullable Regex readOnly,
            @Nullable Regex unless,
            boolean transparent) {
        static Row of(JsonNode json) {
            List<Valued> options = new ArrayList<>();
            json.path("options").forEachEntry((role, names) -> options.add(new Valued(role, names.asText())));
            List<String> operands = DataFile.words(json, "operands");
            return new Row(
                    json.path("valued").asText() + " "
                            + options.stream().map(Valued::names).collect(joining(" ")),
                    operands.stream()
                            .map(role -> new Role(role.replace("+", ""), role.endsWith("+")))
                            .toList(),
                    options,
                    operands.contains("script"),
                    json.path("options").path("folder").asText(),
                    json.path("options").path("into").asText(),
                    json.path("given_by").asText(),
                    json.path("in_place").asText(),
                    json.path("read_only").asBoolean() ? ALWAYS : Regex.in(json.path("read_only")),
                    Regex.in(json.path("unless")),
                    json.path("transparent").asBoolean());
        }
    }

    /** What one operand is for, or with {@code many} one or more. */
    private record Role(String name, boolean many) {}

    /** The rows of a program or a subcommand, and its own subcommands. */
    private record Command(List<Row> rows, Map<String, Command> under) {
        Command() {
            this(new ArrayList<>(1), new HashMap<>(0));
        }

        Command add(String word) {
            return under.computeIfAbsent(word, absent -> new Command());
        }
    }

    private static final Regex ALWAYS = new Regex("");
    private static final int LONGEST = 4000;
    private static final String ADDRESS = "(?:\\d++(?:~\\d++)?|\\$|[+~]\\d++|[\uE000\uE001]|/(?:[^/\\\\]|\\\\.)*+/I?)";
    /** sed's commands but those that write a file or run a program. */
    private static final Pattern SED = Pattern.compile(
            "(?:[\\s;{}!,]|" + ADDRESS
                    + "|[pdqQ=lnNPDGHghx]|[sy]([/|#@,:])(?:(?!\\1)[^\\\\]|\\\\.)*+\\1(?:(?!\\1)[^\\\\]|\\\\.)*+\\1[gIipMm\\d]*+)*+");

    private static final Command PROGRAMS = new Command();

    static {
        for (JsonNode json : DataFile.read(Effects.class, "programs.yaml")) {
            Row row = Row.of(json);
            for (String name : DataFile.words(json, "names")) {
                if (!json.has("commands")) PROGRAMS.add(name).rows().add(row);
                for (JsonNode words : json.path("commands")) {
                    Command command = PROGRAMS.add(name);
                    for (String word : words.asText().split(" ", -1)) command = command.add(word);
                    command.rows().add(row);
                }
            }
        }
    }

    private final ShellFindings findings;
    private ProgramRun call;

    private Effects(ProgramRun call, ShellFindings findings) {
        this.call = call;
        this.findings = findings;
    }

    static void note(ProgramRun call, ShellFindings.Met met, ShellFindings findings) {
        Command command = PROGRAMS.under().get(call.name());
        for (List<String> args = call.args(); command != null; args = ProgramOptions.from(args, 1)) {
            for (Row row : command.rows()) new Effects(call, findings).note(row, args, met);
            command = args.isEmpty() ? null : command.under().get(args.get(0));
        }
        new Effects(call, findings).ownSyntax();
    }

    private void note(Row row, List<String> args, ShellFindings.Met met) {
        boolean excepted = false;
        Regex unless = row.unless();
        for (int i = 0; unless != null && i < args.size(); i++) {
            String arg = args.get(i);
            excepted = excepted || arg.length() > LONGEST || unless.matches(arg);
            // What a substitution prints could be the very option that writes.
            met.disguised |= row.readOnly() != null && !row.transparent() && arg.startsWith(Placeholders.COMPUTED);
        }
        met.transparent |= row.transparent() && !excepted;
        met.readOnly |= !excepted && isReadOnly(row, args);
        if (!row.operands().isEmpty() || !row.options().isEmpty()) apply(row, args, met);
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isReadOnly(Row row, List<String> args) {
        if (row.readOnly() == null || row.readOnly() == ALWAYS) return row.readOnly() != null;
        String line = String.join(" ", args);
        return line.length() <= LONGEST / 10 && row.readOnly().matches(line);
    }

    private void apply(Row row, List<String> args, ShellFindings.Met met) {
        ProgramOptions options = row.script()
                ? ProgramOptions.leading(args, row.valued())
                : ProgramOptions.spelledOut(withoutPairs(args), row.valued());
        List<Role> roles = options.has(row.givenBy()) ? ProgramOptions.from(row.operands(), 1) : row.operands();
        List<String> operands = ProgramOptions.from(options.operands(), beginsWithExtra(options.operands()) ? 1 : 0);
        if (call.isAny("sed")) {
            String commands = options.has("e expression")
                    ? String.join("\n", options.values("e expression"))
                    : options.operand(0);
            met.readOnly &=
                    commands.length() <= LONGEST / 4 && SED.matcher(commands).matches();
        }
        for (String folder : options.values(row.folder())) {
            call = new ProgramRun(call.name(), call.args(), call.stdin(), call.resolve(folder));
            path(".", Use.FOLDER);
        }
        for (Valued option : row.options()) {
            for (String value : options.values(option.names()))
                take(option.role(), option.role().equals("into") ? value + "/" : value, operands, false);
        }
        if (options.has(row.into())) roles = roles.subList(0, 1);

        boolean inPlace = row.inPlace().equals("*") || options.has(row.inPlace());
        if (inPlace) met.readOnly = false;
        int at = 0;
        for (int i = 0; i < roles.size(); i++) {
            Role role = roles.get(i);
            int end = role.many() ? Math.max(at + 1, operands.size() - (roles.size() - 1 - i)) : at + 1;
            for (; at < Math.min(end, operands.size()); at++)
                take(role.name(), operands.get(at), operands.subList(0, at), inPlace);
            if (role.many() && role.name().equals("remote") && operands.size() > 1)
                remote(operands, options.has("n dry-run") && call.isAny("rsync"));
        }
        if (call.isAny("curl") && options.has("K config")) findings.host(Placeholders.COMPUTED);
    }

    /** BSD's sed takes an empty suffix as a word, and HTTPie and yq a verb. */
    private boolean beginsWithExtra(List<String> operands) {
        return !operands.isEmpty()
                && switch (call.name()) {
                    case "sed" -> operands.get(0).isEmpty();
                    case "http", "https", "xh", "yq" -> Regex.matches(operands.get(0), "[A-Z]+|e|eval");
                    default -> false;
                };
    }

    /** jq's options that take a name and a value, which is a path for some. */
    private List<String> withoutPairs(List<String> args) {
        if (!call.isAny("jq gojq")) return args;
        List<String> rest = new ArrayList<>();
        for (int i = 0; i < args.size(); i++) {
            if (!Regex.matches(args.get(i), "--(arg|argjson|slurpfile|rawfile)") || i + 2 >= args.size())
                rest.add(args.get(i));
            else {
                if (args.get(i).endsWith("file")) path(args.get(i + 2), Use.READ);
                i += 2;
            }
        }
        return rest;
    }

    private void take(String role, String value, List<String> sources, boolean inPlace) {
        switch (role) {
            case "look" -> path(value, Use.LOOK);
            case "read", "script" -> {
                // A glob that leaves files out, as rg takes one, names none.
                if (!value.startsWith("!")) path(value, Use.READ);
                if (inPlace) path(value, Use.WRITE);
            }
            case "write" -> path(value, Use.WRITE);
            case "remove" -> path(value, Use.REMOVE);
            case "move" -> {
                path(value, Use.READ);
                path(value, Use.REMOVE);
            }
            case "into" -> into(value, sources);
            case "upload" -> {
                Matcher file = Pattern.compile("(?:[^=@]*+=[@<]|[\\w-]*+@)([^;]++)(?:;.*+)?")
                        .matcher(value);
                if (file.matches()
                        && (value.contains("=")
                                || value.startsWith("@")
                                || value.contains("@.")
                                || value.contains("@/"))) path(file.group(1), Use.READ);
            }
            case "url", "host" -> url(value);
            case "link" -> {
                if (Hosts.isUrl(value) || (call.isAny("git") && Regex.matches(value, "[^/]+[@.][^/]*:.*"))) url(value);
            }
            default -> {}
        }
    }

    private void url(String url) {
        if (url.regionMatches(true, 0, "file:", 0, 5)) path(url.substring(5), Use.READ);
        else if (Placeholders.any(
                Regex.replaceFirst(url, "(?s)(?<=[^:/])[/?#].*", "").replaceFirst(":[\uE000\uE001]$", "")))
            findings.host(Placeholders.COMPUTED);
        else Hosts.ofUrl(Placeholders.strip(url).replaceFirst(":_(?=/|$)", "")).forEach(findings::host);
    }

    private void into(String target, List<String> sources) {
        if (!target.endsWith("/") && !SystemPaths.baseName(target).matches("\\.\\.?|~") && sources.size() < 2)
            path(target, Use.WRITE);
        else for (String source : sources) path(target + "/" + SystemPaths.baseName(source), Use.WRITE);
    }

    private void remote(List<String> operands, boolean dryRun) {
        for (int i = 0; i < operands.size(); i++) {
            String host = Hosts.ofRemote(operands.get(i));
            if (host != null) findings.host(host);
            else if (i < operands.size() - 1) path(operands.get(i), Use.READ);
            else if (!dryRun) path(operands.get(i), call.args().contains("--delete") ? Use.REMOVE : Use.WRITE);
        }
    }

    /** The programs whose arguments are not options and operands. */
    private void ownSyntax() {
        List<String> args = call.args();
        switch (call.name()) {
            case "find" -> {
                Find find = Find.of(args);
                find.roots().forEach(root -> path(root, Use.LOOK));
                if (args.contains("-delete")) find.found().forEach(found -> path(found, Use.REMOVE));
            }
            case "dd" ->
                args.stream()
                        .filter(arg -> Regex.matches(arg, "(?s)[io]f=.*"))
                        .forEach(arg -> path(arg.substring(3), arg.startsWith("i") ? Use.READ : Use.WRITE));
            case "openssl" -> {
                for (int i = 1; i < args.size(); i++) {
                    if (Regex.matches(args.get(i - 1), "-(in|out|keyout)"))
                        path(args.get(i), args.get(i - 1).equals("-in") ? Use.READ : Use.WRITE);
                    if (args.get(i - 1).equals("-connect")) url(args.get(i));
                }
            }
            case "tar" ->
                tar(
                        args.isEmpty() || args.get(0).startsWith("-")
                                ? args
                                : Stream.concat(
                                                Stream.of("-" + args.get(0)),
                                                args.stream().skip(1))
                                        .toList());
            default -> {}
        }
    }

    private void tar(List<String> args) {
        ProgramOptions options = ProgramOptions.spelledOut(args, "f file C directory exclude T X strip-components");
        boolean packs = options.has("c r u create append");
        options.values("f file").forEach(archive -> path(archive, packs ? Use.WRITE : Use.READ));
        String folder = options.values("C directory").stream().findFirst().orElse(".");
        if (packs) options.operands().forEach(file -> path(SystemPaths.resolve(call.resolve(folder), file), Use.READ));
        else if (options.has("x extract")) path(folder, Use.WRITE);
    }

    private void path(String path, Use use) {
        if (!path.equals("-")) findings.path(call.resolve(path), use);
    }
}
