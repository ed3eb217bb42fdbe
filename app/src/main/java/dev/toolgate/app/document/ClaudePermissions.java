package dev.toolgate.app.document;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.call.Fact;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.ToolKind;
import dev.toolgate.guard.path.PathPatterns;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.StartsWith;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import dev.toolgate.policy.check.Typos;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code permissions} of Claude Code's {@code settings.json}, as one policy that holds for every client. */
final class ClaudePermissions {
    private static final Pattern RULE = Pattern.compile("(?s)([\\w*.-]+)(?:\\((.*)\\))?");

    private final List<Rule> rules = new ArrayList<>();
    /** An allow needs every part of a call, and each part may be allowed by another of its rules. */
    private final List<Term> allowedCommands = new ArrayList<>();

    private final Map<ToolKind, List<String>> allowedTargets = new EnumMap<>(ToolKind.class);

    private ClaudePermissions() {}

    static Policy read(Value permissions) {
        return permissions.foreignFields(fields -> {
            var reader = new ClaudePermissions();
            // There an allow only skips a prompt, so here it lifts no other policy.
            for (Action action : List.of(Action.DENY, Action.ASK, Action.NEXT))
                fields.optional(
                        action == Action.NEXT ? "allow" : Value.word(action),
                        list -> list.list(item -> reader.take(item, action)));
            reader.addAllowed();
            boolean deniesRest = fields.get("defaultMode", Value::text, "").equals("dontAsk");
            if (deniesRest)
                reader.add(
                        "planning",
                        Action.NEXT,
                        ofKind(
                                ToolKind.PLAN,
                                new Condition.OnFact(Fact.COMMANDS, new ValueTest.Exists(false), false, false)));
            fields.skip(
                    (key, value) -> key.equals("additionalDirectories"),
                    "Toolgate does not keep an agent in its folders unless a rule says so, as the template stay-in-project does");
            List.of("disableBypassPermissionsMode", "disableAutoMode").forEach(fields::has);
            return new Policy(
                    "claude-code-settings",
                    Policy.Mode.ENFORCE,
                    0,
                    new AppliesTo(TextPattern.ANY, TextPattern.ANY, TextPattern.ANY, Surface.LLM),
                    reader.rules,
                    deniesRest ? Action.DENY : Action.NEXT,
                    Policy.Definitions.STRIP,
                    Policy.OnBlock.RETRY,
                    null,
                    List.of(),
                    Set.of());
        });
    }

    private String take(Value item, Action action) {
        String text = item.text().strip();
        Matcher rule = RULE.matcher(text);
        String unseen = Typos.unseen(text);
        if (unseen != null) item.warn(unseen);
        String lost = rule.matches()
                ? take(
                        text,
                        rule.group(1),
                        requireNonNullElse(rule.group(2), "").strip(),
                        action)
                : "it is not written as Tool or Tool(...)";
        if (lost != null) item.warnOfLoss(Value.quote(text) + " is skipped: " + lost);
        return text;
    }

    /** Null, or why the rule cannot be carried over. */
    private @Nullable String take(String text, String tool, String inner, Action action) {
        ToolKind kind =
                switch (tool) {
                    case "Bash", "PowerShell" -> ToolKind.SHELL;
                    case "Read" -> ToolKind.READ;
                    case "Edit" -> ToolKind.WRITE;
                    case "WebFetch" -> ToolKind.WEB;
                    default -> null;
                };
        if (inner.isEmpty() || inner.equals("*")) {
            String name = tool.matches("mcp__[^_*]+(_[^_*]+)*") ? tool + "__*" : tool;
            boolean byName = kind == null || tool.equals("PowerShell");
            add(
                    text,
                    action,
                    byName
                            ? new CallFilter(TextPattern.glob(name), TextPattern.ANY, Set.of(), List.of())
                            : ofKind(requireNonNull(kind)));
        } else if (kind == ToolKind.SHELL) command(text, inner, action);
        else if (kind == ToolKind.WEB) {
            if (!inner.startsWith("domain:")) return "WebFetch takes domain:example.com";
            target(text, kind, inner.substring("domain:".length()).strip().replaceFirst("\\.$", ""), action);
        } else if (kind != null) {
            if (inner.startsWith("!")) return "a pattern cannot take another rule's paths back";
            target(
                    text,
                    kind,
                    inner.startsWith("//") ? inner.substring(1) : inner.startsWith("/") ? "." + inner : inner,
                    action);
        } else if (tool.matches("Agent|Task|Skill") && !inner.matches("\\w+:[^*].*")) {
            boolean skill = tool.equals("Skill");
            add(
                    text,
                    action,
                    new CallFilter(
                            skill ? TextPattern.glob("Skill") : TextPattern.glob("Agent", "Task"),
                            TextPattern.ANY,
                            Set.of(),
                            List.of(new Condition.OnParam(
                                    new ParamPath(skill ? "skill" : "subagent_type"),
                                    new ValueTest.Matches(TextPattern.glob(inner.replaceFirst("[: ]\\*$", ""))),
                                    false,
                                    false))));
        } else
            return tool.matches("Write|MultiEdit|NotebookEdit")
                    ? "Claude Code never consults a path on " + tool + ". Write Edit("
                            + Value.quote(inner).replace("'", "") + ")"
                    : "only Bash, Read, Edit, WebFetch, Agent and Skill take a pattern";
        return null;
    }

    private void command(String text, String pattern, Action action) {
        boolean prefix = pattern.matches("(?s).+[: ]\\*");
        String written = prefix ? pattern.substring(0, pattern.length() - 2) : pattern;
        // As the fact has a command: without quotes, and without its program's folder.
        String words = written.replaceAll("['\"]", "")
                .replaceFirst("^[^\\s*]*/(?=\\S)", "")
                .replaceAll("\\s+", " ")
                .strip();
        List<Term> terms = (prefix ? Stream.of(words, words + " *") : Stream.of(words))
                .map(glob -> new Term(Term.Kind.GLOB, glob, true))
                .toList();
        if (action == Action.NEXT) allowedCommands.addAll(terms);
        else if (written.matches("(?s).*[|;&<>].*") || words.isEmpty())
            add(
                    text,
                    action,
                    ofKind(
                            ToolKind.SHELL,
                            new Condition.OnParam(
                                    new ParamPath("*"),
                                    new ValueTest.Matches(TextPattern.glob(prefix ? written + "*" : written)),
                                    false,
                                    false)));
        else
            add(
                    text,
                    action,
                    CallFilter.ANY.withConditions(List.of(new Condition.OnFact(
                            Fact.COMMANDS,
                            prefix && !words.contains("*")
                                    ? new StartsWith(List.of(words))
                                    : new ValueTest.Matches(new TextPattern(terms)),
                            false,
                            false))));
    }

    private void target(String text, ToolKind kind, String pattern, Action action) {
        Condition alone = on(kind, List.of(pattern), action);
        if (action == Action.NEXT)
            allowedTargets.computeIfAbsent(kind, absent -> new ArrayList<>()).add(pattern);
        else add(text, action, CallFilter.ANY.withConditions(List.of(alone)));
    }

    /** What may not be read may not be edited either. */
    private static Condition on(ToolKind kind, List<String> patterns, Action action) {
        boolean every = action == Action.NEXT;
        if (kind == ToolKind.WEB)
            return new Condition.OnFact(
                    Fact.HOSTS, new ValueTest.Matches(TextPattern.glob(patterns.toArray(String[]::new))), every, false);
        Fact fact = kind == ToolKind.WRITE ? Fact.WRITES : action == Action.DENY ? Fact.PATHS : Fact.READS;
        return new Condition.OnFact(fact, new Guard.PathMatches(new PathPatterns(patterns)), every, false);
    }

    private void addAllowed() {
        if (!allowedCommands.isEmpty())
            add(
                    "allowed-commands",
                    Action.NEXT,
                    ofKind(
                            ToolKind.SHELL,
                            new Condition.OnFact(
                                    Fact.COMMANDS,
                                    new ValueTest.Matches(new TextPattern(allowedCommands)),
                                    true,
                                    false)));
        allowedTargets.forEach((kind, patterns) ->
                add("allowed-" + Value.word(kind), Action.NEXT, ofKind(kind, on(kind, patterns, Action.NEXT))));
    }

    private static CallFilter ofKind(ToolKind kind, Condition... when) {
        return new CallFilter(TextPattern.ANY, TextPattern.ANY, Set.of(kind), List.of(when));
    }

    /** A rule is named as it was written. One that repeats an earlier one could never match. */
    private void add(String text, Action action, CallFilter calls) {
        if (rules.stream().anyMatch(rule -> rule.calls().equals(calls))) return;
        String id = text.replaceAll("\\p{Cc}", " ")
                .replaceFirst("(?s)(?<=.{150}).*", "")
                .strip();
        rules.add(new Rule(
                rules.stream().anyMatch(rule -> rule.id().equals(id)) ? id + " " + rules.size() : id, calls, action));
    }
}
