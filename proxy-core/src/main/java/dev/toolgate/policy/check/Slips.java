package dev.toolgate.policy.check;

import static dev.toolgate.policy.check.Warning.quote;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Catalog;
import dev.toolgate.call.Fact;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Guard;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.StartsWith;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where a rule cannot mean what was typed. {@link Typos} reads single texts, and this how the parts fit. */
public final class Slips {
    private static final List<ToolEntry.Holds> NAMED =
            List.of(ToolEntry.Holds.COMMANDS, ToolEntry.Holds.PATHS, ToolEntry.Holds.URLS);

    private final List<Slip> found = new ArrayList<>();

    private Slips() {}

    public static List<Slip> in(AppliesTo scope) {
        Slips slips = new Slips();
        slips.terms("agents", scope.agents(), Typos::inName);
        slips.terms("models", scope.models(), Typos::inName);
        slips.terms("servers", scope.servers(), Typos::inName);
        return slips.found;
    }

    public static List<Slip> in(Rule rule) {
        Slips slips = new Slips();
        slips.terms("tool", rule.tool(), Typos::inToolName);
        slips.terms("type", rule.type(), Typos::inName);
        slips.terms("agents", rule.limits().agents(), Typos::inName);
        if (rule.tool().equals(TextPattern.glob("web")) || rule.tool().equals(TextPattern.glob("shell")))
            slips.add(
                    "tool",
                    "tool: " + rule.tool().terms().get(0).text()
                            + " is one name, which few clients use. For every such tool, write kind: "
                            + rule.tool().terms().get(0).text());
        if (rule.type().terms().stream().anyMatch(term -> term.text().matches("read|write|web|agent|plan")))
            slips.add("type", "type is the provider's word, such as function. For what a tool does, write kind");
        for (int i = 0; i < rule.when().size(); i++) {
            String field = "when[" + i + "]";
            if (rule.when().get(i) instanceof Condition.After after) slips.earlierCalls(field, after);
            if (!(rule.when().get(i) instanceof Condition.OnValues on)) continue;
            int before = slips.found.size();
            slips.texts(field, on.test());
            if (slips.found.size() == before)
                slips.add(
                        field,
                        on instanceof Condition.OnFact fact
                                ? ofFact(rule, fact)
                                : ofParam(rule, (Condition.OnParam) on));
            if (slips.found.size() == before) slips.add(field, ofWholeText(rule, on));
            if (rule.when().subList(0, i).stream().anyMatch(earlier -> areAlternatives(earlier, on)))
                slips.add(
                        field,
                        "all of a rule's conditions must hold at once. For either of two values, write one condition with a list, or two rules");
        }
        return slips.found;
    }

    private void earlierCalls(String field, Condition.After after) {
        after.filters()
                .flatMap(calls -> in(new Rule("", calls, Action.DENY)).stream())
                .forEach(slip -> add(field, slip.text()));
        if (after.earlier().equals(after.clearedBy()))
            add(field, "after and cleared_by describe the same calls, so nothing clears it");
    }

    private void texts(String field, ValueTest test) {
        if (test instanceof ValueTest.Matches matches) terms(field, matches.pattern(), Typos::inTerm);
        else if (test instanceof ValueTest.Contains contains)
            add(
                    field,
                    contains.text().isEmpty()
                            ? "every text contains the empty one"
                            : Typos.inText(contains.text(), "contains"));
        else if (test instanceof ValueTest.Equals equals && equals.expected().isTextual())
            add(field, Typos.inText(equals.expected().asText(), "equals"));
        else if (test instanceof StartsWith starts)
            starts.phrases().forEach(phrase -> add(field, Typos.inText(phrase, "starts_with")));
        else if (test instanceof Guard.PathMatches paths)
            paths.patterns().written().forEach(path -> add(field, Typos.inPath(path)));
        else if (test instanceof Guard.PathOutside outside)
            outside.roots().written().forEach(root -> add(field, Typos.unseen(root)));
        else if (test instanceof Guard.DangerousCommand guard)
            guard.spared()
                    .written()
                    .forEach(folder -> add(field, folder.contains(", ") ? Typos.inPath(folder) : Typos.unseen(folder)));
    }

    private static @Nullable String ofFact(Rule rule, Condition.OnFact on) {
        String fact = "fact: " + on.fact().name().toLowerCase(Locale.ROOT);
        if (on.test() instanceof Guard.OnCommands && on.fact() != Fact.COMMANDS)
            return "this test reads commands, so it passes nothing of " + fact + ". Write fact: commands";
        if (on.test() instanceof Guard.OnPaths && !on.fact().isPath())
            return "this test reads paths, so it passes nothing of " + fact + ". Write fact: reads, writes or paths";
        if (on.test() instanceof StartsWith && on.fact() != Fact.COMMANDS)
            return "starts_with compares whole words, and a path or a host is one word. Write "
                    + (on.fact().isPath() ? "path_matches" : "matches");
        String host = on.fact() == Fact.HOSTS
                ? values(on.test())
                        .filter(text -> text.matches(".*/.*|[^:]*:\\d+|domain:.*"))
                        .findFirst()
                        .orElse(null)
                : null;
        if (host != null)
            return "a host has no scheme, port or path. Write "
                    + quote(host.replaceFirst("^(\\w+://|domain:)", "").replaceFirst("[/:].*", ""));
        if (on.fact() == Fact.COMMANDS
                && values(on.test()).anyMatch(text -> text.matches("(?s).*(&&|\\| ?(ba|z)?sh\\b| >>? ).*")))
            return "each command of a chain is a value by itself, without its pipes and redirections. Use dangerous_command, fact: writes, or the param";
        Set<ToolKind> kinds = rule.calls().kinds();
        if (on.fact() == Fact.COMMANDS
                && !on.not()
                && !on.test().equals(new ValueTest.Exists(false))
                && !kinds.isEmpty()
                && Stream.of(ToolKind.SHELL, ToolKind.PLAN, ToolKind.OTHER).noneMatch(kinds::contains))
            return "no tool of this kind runs commands. Leave kind out";
        boolean lenient = rule.action() == Action.ALLOW || rule.action() == Action.NEXT;
        if (lenient && !on.every() && !on.not() && !(on.test() instanceof ValueTest.Exists))
            return "one value that passes is enough, so a call that also does something else gets through. Add every: true";
        return rule.action() == Action.DENY
                        && on.not()
                        && !on.every()
                        && on.fact() == Fact.COMMANDS
                        && (on.test() instanceof StartsWith || on.test() instanceof Guard.ReadOnly)
                ? "one command that passes spares the whole call, whatever else it runs. Add every: true"
                : null;
    }

    private static @Nullable String ofParam(Rule rule, Condition.OnParam on) {
        String param = on.param().text().replaceFirst("^arguments\\.", "");
        String unseen = Typos.unseen(param);
        if (unseen != null) return unseen;
        List<String> usual = NAMED.stream()
                .flatMap(what -> Catalog.usualParams(what).stream())
                .toList();
        String bare = param.replaceFirst("^(\\$|args|input|tool_input|params|parameters)\\.", "")
                .strip();
        if (!bare.equals(param) && usual.contains(bare))
            return "a param is named from the arguments on. Write " + quote(bare);
        if (param.matches("reads|writes|hosts"))
            return "no client has a param " + quote(param) + ". Write fact: " + param;
        String near = usual.contains(param)
                ? null
                : usual.stream()
                        .filter(param::equalsIgnoreCase)
                        .findFirst()
                        .orElseGet(() -> Typos.nearest(param, usual));
        if (near != null && (near.equals("command") || !listed(rule).isEmpty()))
            return "a param's name must be exact. Did you mean " + quote(near) + "?";
        if (on.test() instanceof ValueTest.Exists || !usual.contains(param)) return null;
        boolean command = Catalog.usualParams(ToolEntry.Holds.COMMANDS).contains(param);
        for (var tool : listed(rule).entrySet()) {
            List<String> own = tool.getValue().params().entrySet().stream()
                    .filter(held -> (held.getKey() == ToolEntry.Holds.COMMANDS) == command)
                    .flatMap(held -> held.getValue().stream())
                    .map(each -> each.text().replace("[]", ""))
                    .toList();
            if (!own.isEmpty()
                    && !own.contains(param)
                    && (command || tool.getValue().kind() != ToolKind.SHELL))
                return quote(tool.getKey()) + " has no param " + quote(param) + ", but " + quote(own.get(0))
                        + ". A fact, such as fact: " + (command ? "commands" : "paths") + ", holds for every client";
        }
        return command && on.test() instanceof StartsWith
                ? "this looks only at the start of the whole line, so it misses a command after && or ;. Write fact: commands"
                : null;
    }

    /** A test of the whole text, where a command's start was probably meant. */
    private static @Nullable String ofWholeText(Rule rule, Condition.OnValues on) {
        boolean command = on.subject().equals(Fact.COMMANDS)
                || Catalog.usualParams(ToolEntry.Holds.COMMANDS)
                        .contains(on.subject().toString());
        if (!command || on.every() || on.not() || (rule.action() != Action.DENY && rule.action() != Action.ASK))
            return null;
        if (on.test() instanceof ValueTest.Equals equals
                && equals.expected().asText().matches(".* -[\\w-]+"))
            return "equals misses " + quote(equals.expected().asText())
                    + " with anything after it. Write {fact: commands, starts_with: "
                    + quote(equals.expected().asText()) + "}";
        if (!(on.test() instanceof ValueTest.Matches matches)) return null;
        List<String> all = matches.pattern().terms().stream().map(Term::text).toList();
        return matches.pattern().terms().stream()
                .filter(term ->
                        term.kind() != Term.Kind.SEARCH && !all.contains(term.text() + " *") && !term.caseSensitive())
                .filter(term -> term.kind() == Term.Kind.GLOB
                        ? !term.text().contains("*")
                        : !term.text().matches("(?s).*(\\.[*+]|\\$|\\\\[Sw][*+]).*"))
                .map(term -> quote(term.text()) + " must match the whole command, so it misses one that goes on. Write "
                        + (term.kind() == Term.Kind.GLOB
                                ? quote("*" + term.text() + "*")
                                : "{search: " + quote(term.text()) + "}"))
                .findFirst()
                .orElse(null);
    }

    private static boolean areAlternatives(Condition earlier, Condition.OnValues on) {
        return earlier instanceof Condition.OnValues other
                && !on.not()
                && !other.not()
                && other.subject().equals(on.subject())
                && !other.test().equals(on.test())
                && other.test().getClass().equals(on.test().getClass())
                && !on.subject().toString().matches(".*[*\\[].*")
                && (on.test() instanceof ValueTest.Equals
                        || on.test() instanceof StartsWith
                        || on.test() instanceof Guard.PathMatches);
    }

    /** The catalog's entries for the tools that the rule names outright. */
    private static Map<String, ToolEntry> listed(Rule rule) {
        Map<String, ToolEntry> listed = new LinkedHashMap<>();
        for (Term term : rule.tool().terms()) {
            ToolEntry entry = Catalog.entryOf(new ToolCall(Tool.function(term.text()), Arguments.NONE), false);
            if (term.kind() == Term.Kind.GLOB && !term.text().contains("*") && entry.kind() != ToolKind.OTHER)
                listed.put(term.text(), entry);
        }
        return listed;
    }

    private static Stream<String> values(ValueTest test) {
        if (test instanceof ValueTest.Matches matches)
            return matches.pattern().terms().stream()
                    .filter(term -> term.kind() == Term.Kind.GLOB)
                    .map(Term::text);
        if (test instanceof ValueTest.Equals equals)
            return Stream.of(equals.expected().asText());
        return test instanceof ValueTest.Contains contains ? Stream.of(contains.text()) : Stream.empty();
    }

    private void terms(String field, TextPattern pattern, Function<Term, @Nullable String> check) {
        pattern.terms().stream().limit(200).forEach(term -> add(field, check.apply(term)));
    }

    private void add(String field, @Nullable String text) {
        if (text != null) found.add(new Slip(field, text));
    }
}
