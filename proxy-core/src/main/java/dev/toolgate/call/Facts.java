package dev.toolgate.call;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolgate.call.ToolEntry.Holds;
import dev.toolgate.guard.path.Patches;
import dev.toolgate.guard.path.PathUse;
import dev.toolgate.guard.path.PathUse.Use;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.guard.shell.Hosts;
import dev.toolgate.guard.shell.Inspection;
import dev.toolgate.guard.shell.Shell;
import dev.toolgate.json.Json;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What one call does. Nothing is worked out until it is asked for, and then only once. For one thread. */
public final class Facts {
    private static final Pattern URL = Pattern.compile("(?i)\\bhttps?://[^\\s\"'<>()]++");

    private static final Set<String> DEVICES = Set.of("/dev/null", "/dev/stdin", "/dev/stdout", "/dev/stderr");

    private final ToolEntry entry;
    private final JsonNode arguments;
    private final WorkingFolder folder;
    private final Map<JsonNode, Inspection> inspections = new HashMap<>(0);
    private final Map<Fact, Set<FactValue>> values = new EnumMap<>(Fact.class);
    private boolean guessed;

    public Facts(ToolEntry entry, Arguments arguments, WorkingFolder folder) {
        this.entry = entry;
        this.arguments = arguments.tree();
        this.folder = folder;
    }

    public ToolKind kind() {
        return entry.kind();
    }

    public Set<FactValue> of(Fact fact) {
        if (values.isEmpty()) {
            try {
                workOut();
            } catch (RuntimeException | StackOverflowError e) {
                unread("Toolgate failed while reading it", Fact.values());
            }
        }
        return requireNonNull(values.get(fact));
    }

    /** Whether they rest on the usual names of params, and so can only count against the call. */
    public boolean areGuessed() {
        of(Fact.COMMANDS);
        return guessed;
    }

    /** Reads a command line, or a program with its arguments, as this tool would run it. */
    public Inspection inspect(JsonNode command) {
        return inspections.computeIfAbsent(command, absent -> inspect(command, entry.dialect(), entry.params()));
    }

    /** A list is a program's arguments, unless its param is named {@code commands} or its first item is itself a command line. */
    public static boolean isArgumentList(JsonNode value, String param) {
        return value.isArray()
                && !value.isEmpty()
                && !param.endsWith("commands")
                && value.get(0).asText().chars().noneMatch(Character::isWhitespace)
                && value.valueStream().allMatch(item -> item.isValueNode() && !Arguments.isUnknown(item));
    }

    private Inspection inspect(JsonNode command, Shell.Dialect dialect, Map<Holds, List<ParamPath>> params) {
        String start = "";
        for (ParamPath param : params.getOrDefault(Holds.FOLDER, List.of())) {
            for (JsonNode value : param.select(arguments))
                start = Arguments.isUnknown(value) ? PathUse.UNKNOWN : value.asText();
        }
        return command.isArray()
                ? Shell.inspect(command.valueStream().map(JsonNode::asText).toList(), start)
                : Shell.inspect(command.asText(), dialect, start);
    }

    private void workOut() {
        for (Fact fact : Fact.values()) values.put(fact, new LinkedHashSet<>());
        guessed = entry.kind() == ToolKind.OTHER && entry.params().isEmpty();
        if (Arguments.isUnknown(arguments)) unread("its arguments cannot be read", Fact.values());
        else if (!take(entry.params(), false) && entry.carries().isEmpty()) guessed |= take(guesses(), true);
    }

    /** A listed tool's facts are guessed too, where none of its own params is there. */
    private Map<Holds, List<ParamPath>> guesses() {
        return switch (entry.kind()) {
            case PLAN, AGENT ->
                Map.of(
                        Holds.COMMANDS,
                        Catalog.GUESSES.getOrDefault(Holds.COMMANDS, List.of()).stream()
                                .filter(param -> !entry.labels().contains(param.text()))
                                .toList());
            default -> Catalog.GUESSES;
        };
    }

    /** Says whether any of the params was there. */
    private boolean take(Map<Holds, List<ParamPath>> params, boolean guess) {
        boolean found = false;
        for (Holds what : Holds.values()) {
            for (ParamPath param : params.getOrDefault(what, List.of())) {
                for (JsonNode value : param.select(arguments)) {
                    found |= what != Holds.FOLDER;
                    if (what == Holds.COMMANDS) commands(withArguments(value), param.text(), guess);
                    else texts(what, value);
                }
            }
        }
        return found;
    }

    /** Some tools take the program in one param and its arguments in another. */
    private JsonNode withArguments(JsonNode command) {
        return withArguments(command, arguments.path("args"));
    }

    private static JsonNode withArguments(JsonNode command, JsonNode args) {
        if (Arguments.isUnknown(args)) return args;
        if (!command.isTextual() || !(args instanceof ArrayNode list) || list.isEmpty()) return command;
        ArrayNode argv = Json.array();
        for (String word : command.asText().strip().split("\\s+", -1)) argv.add(word);
        return command.asText().matches("[\\w\\s./\\\\:-]*") ? argv.addAll(list) : command;
    }

    private void commands(JsonNode value, String param, boolean guess) {
        if (Arguments.isUnknown(value)) unread("it is computed", Fact.values());
        else if (value.isObject() && value.has("command"))
            commands(withArguments(value.get("command"), value.path("args")), "command", guess);
        else if (value.isArray() && value.valueStream().anyMatch(Arguments::isUnknown))
            unread("it is computed", Fact.values());
        else if (value.isContainerNode() && !isArgumentList(value, param))
            value.forEach(item -> commands(item, "command", guess));
        else if (!value.isNull()) {
            Inspection found = guess ? inspect(value, Shell.Dialect.TYPED, Catalog.GUESSES) : inspect(value);
            found.commands().forEach(command -> add(Fact.COMMANDS, new FactValue.Runs(command)));
            found.paths().forEach(this::path);
            found.hosts().forEach(this::host);
            if (found.unresolved() != null) unread(found.unresolved(), Fact.values());
        }
    }

    private void texts(Holds what, JsonNode value) {
        if (Arguments.isUnknown(value)) {
            if (what == Holds.URLS || what == Holds.PROSE) host(PathUse.UNKNOWN);
            else if (what == Holds.FOLDER) unread("its folder is computed", Fact.PATHS);
            else if (what == Holds.READS || what == Holds.LISTS) unread("its path is computed", Fact.READS, Fact.PATHS);
            else unread("its path is computed", Fact.READS, Fact.WRITES, Fact.PATHS);
        } else if (value.isArray()) value.forEach(item -> texts(what, item));
        else if (value.isObject())
            Stream.of("path", "file_path", "url").map(value::path).forEach(inner -> texts(what, inner));
        else if (value.isTextual() && !value.asText().isBlank())
            text(what, value.asText().strip());
    }

    private void text(Holds what, String text) {
        boolean views = entry.views().entrySet().stream()
                .anyMatch(view -> Json.text(arguments, view.getKey()).equals(view.getValue()));
        switch (what) {
            case READS -> path(new PathUse(text, Use.READ));
            case LISTS -> path(new PathUse(text, Use.LOOK));
            case WRITES -> path(new PathUse(text, views ? Use.READ : Use.WRITE));
            case REMOVES -> path(new PathUse(text, Use.REMOVE));
            case FOLDER -> path(new PathUse(text, Use.FOLDER));
            case PATHS -> {
                if (entry.kind() != ToolKind.WRITE) path(new PathUse(text, Use.READ));
                if (entry.kind() != ToolKind.READ) path(new PathUse(text, Use.WRITE));
            }
            case PATCHES -> Patches.filesOf(text).forEach(file -> path(new PathUse(file, Use.WRITE)));
            case URLS -> {
                if (text.regionMatches(true, 0, "file:", 0, 5)) path(new PathUse(text, Use.READ));
                else Hosts.ofUrl(text).forEach(this::host);
            }
            case PROSE ->
                URL.matcher(text)
                        .results()
                        .forEach(url -> Hosts.ofUrl(url.group().replaceFirst("[.,;:!]$", ""))
                                .forEach(this::host));
            case COMMANDS -> throw new IllegalArgumentException("a command is no plain text");
        }
    }

    private void path(PathUse path) {
        if (DEVICES.contains(path.path())) return;
        FactValue value = new FactValue.Touches(path, folder.absolute(path.path()));
        add(Fact.PATHS, value);
        if (path.use() != Use.FOLDER)
            add(path.use() == Use.LOOK || path.use() == Use.READ ? Fact.READS : Fact.WRITES, value);
    }

    private void host(String host) {
        add(
                Fact.HOSTS,
                host.equals(PathUse.UNKNOWN)
                        ? new FactValue.Unread("its host is computed")
                        : new FactValue.Contacts(host));
    }

    private void unread(String why, Fact... facts) {
        for (Fact fact : facts) add(fact, new FactValue.Unread(why));
    }

    private void add(Fact fact, FactValue value) {
        values.computeIfAbsent(fact, absent -> new LinkedHashSet<>()).add(value);
    }
}
