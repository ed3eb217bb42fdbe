package dev.toolgate.guard.shell;

import dev.toolgate.guard.shell.Outline.Token;
import dev.toolgate.syntax.Grammar;
import dev.toolgate.syntax.Syntax;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.treesitter.TreeSitterBash;

/** Follows a script's statements. Each is given what it would read and returns what it would print. */
final class ScriptWalker {
    private static final Grammar BASH = new Grammar(() -> new TreeSitterBash(), c -> '_');

    private record Body(Outline outline, Syntax node) {}

    private final ShellFindings findings;
    private final Expansion expansion;
    final Programs programs;
    private final Map<String, Body> functions = new HashMap<>();
    private final Deque<Body> defined = new ArrayDeque<>();
    private final Set<Syntax> entered = Collections.newSetFromMap(new IdentityHashMap<>(1));
    private final List<List<String>> calls = new ArrayList<>();
    /** What a substitution in the current command would read. */
    private String input = "";
    /** Above zero in a pipeline or a background job of the current function. */
    private int forked;

    ScriptWalker(ShellFindings findings) {
        this.findings = findings;
        this.expansion = new Expansion(findings, this::substitute);
        this.programs = new Programs(this, expansion, findings);
    }

    String script(String source, String stdin) {
        try {
            return parse(new Outliner(new WordReader(source, findings)).read(false), stdin);
        } catch (Outline.Malformed e) {
            findings.unresolved(ShellFindings.NO_PARSE);
            return Placeholders.COMPUTED;
        }
    }

    /** A function that the script only defines may be called by a later command in the same shell. */
    void uncalledFunctions() {
        while (!defined.isEmpty()) {
            Body body = defined.pop();
            try {
                if (!entered.contains(body.node()))
                    enter(body, List.of(Placeholders.AMBIENT, Placeholders.AMBIENT), "");
            } catch (Outline.Malformed e) {
                findings.unresolved(ShellFindings.NO_PARSE);
            }
        }
    }

    /** Does {@code work} with these positional parameters, the first being $0. */
    String with(List<String> parameters, Supplier<String> work) {
        List<String> outer = expansion.variables.put("@", parameters);
        String output = perhaps(work);
        if (outer == null) expansion.variables.remove("@");
        else expansion.variables.put("@", outer);
        return output;
    }

    private String parse(Outline outline, String stdin) {
        findings.spend(2000 + 40L * outline.text().length());
        Syntax tree = PlainOutline.parse(outline.text());
        if (tree == null) tree = BASH.parse(outline.text());
        if (tree != null) return visit(outline, tree, stdin);
        findings.unresolved(ShellFindings.NO_PARSE);
        return Placeholders.COMPUTED;
    }

    private String substitute(Word.Substitution substitution) {
        String stdin = input;
        String output =
                findings.nested(8, () -> programs.apart(() -> perhaps(() -> parse(substitution.script(), stdin))));
        input = stdin;
        return substitution.sign() == '$' ? output.stripTrailing() : programs.pipeHolding(output);
    }

    private String perhaps(Supplier<String> work) {
        expansion.uncertain++;
        try {
            return work.get();
        } finally {
            expansion.uncertain--;
        }
    }

    private String fork(Supplier<String> work) {
        forked++;
        String output = programs.apart(() -> perhaps(work));
        forked--;
        return output;
    }

    private String visit(Outline outline, Syntax node, String stdin) {
        findings.spend(100);
        input = stdin;
        return findings.nested(2, () -> switch (node.type()) {
            case "command" -> command(tokens(outline, node.parts()), stdin);
            case "word" -> {
                expansion.text(outline.token(node).word);
                yield "";
            }
            case "list" -> list(outline, node, stdin);
            case "pipeline" ->
                fork(() -> {
                    String piped = stdin;
                    for (Syntax stage : node.parts()) piped = visit(outline, stage, piped);
                    return piped;
                });
            case "redirected_statement" ->
                redirected(
                        redirections(outline, node),
                        stdin,
                        in -> visit(outline, node.parts().get(0), in));
            case "function_definition" -> define(outline, node);
            case "for_statement" -> loop(outline, node, stdin);
            case "while_statement" -> repeat(() -> sequence(outline, node, stdin));
            case "program", "compound_statement", "do_group" -> sequence(outline, node, stdin);
            case "subshell" -> programs.apart(() -> perhaps(() -> sequence(outline, node, stdin)));
            default -> programs.conditionally(() -> perhaps(() -> sequence(outline, node, stdin)));
        });
    }

    private String sequence(Outline outline, Syntax node, String stdin) {
        StringBuilder output = new StringBuilder();
        List<Syntax> children = node.children();
        for (int i = 0; i < children.size(); i++) {
            Syntax child = children.get(i);
            if (!child.named()) continue;
            boolean background = i + 1 < children.size() && children.get(i + 1).is("&");
            output.append(background ? fork(() -> visit(outline, child, stdin)) : visit(outline, child, stdin));
        }
        findings.spend(output.length());
        return output.toString();
    }

    /** {@code a && b || c} nests to the left, and may be long. */
    private String list(Outline outline, Syntax node, String stdin) {
        Deque<Syntax> rest = new ArrayDeque<>();
        Syntax first = node;
        for (; first.is("list"); first = first.parts().get(0)) rest.push(first);
        StringBuilder output = new StringBuilder(visit(outline, first, stdin));
        for (Syntax link : rest) {
            Supplier<String> next =
                    () -> perhaps(() -> visit(outline, link.parts().get(1), stdin));
            output.append(link.children().get(1).is("||") ? programs.conditionally(next) : next.get());
        }
        return output.toString();
    }

    /** A second pass sees what the first assigned. */
    private String repeat(Supplier<String> body) {
        int before = expansion.changes;
        String output = perhaps(body);
        return expansion.changes == before ? output : perhaps(body);
    }

    private String loop(Outline outline, Syntax node, String stdin) {
        List<Syntax> parts = node.parts();
        List<Token> words = tokens(outline, parts.subList(0, parts.size() - 1));
        Set<String> values = new LinkedHashSet<>();
        for (Token token : words.subList(1, words.size())) values.addAll(expansion.fields(token.word));
        if (values.isEmpty()) values.add(Placeholders.AMBIENT);
        StringBuilder output = new StringBuilder();
        for (String value : values) {
            expansion.variables.put(words.get(0).word.bare(), List.of(value));
            output.append(repeat(() -> visit(outline, parts.get(parts.size() - 1), stdin)));
        }
        return output.toString();
    }

    private String define(Outline outline, Syntax node) {
        Body body = new Body(outline, node);
        functions.put(outline.token(node.parts().get(0)).word.bare(), body);
        defined.add(body);
        return "";
    }

    private String enter(Body body, List<String> argv, String stdin) {
        entered.add(body.node());
        int outer = forked;
        if (calls.isEmpty()) forked = 0;
        calls.add(argv);
        String output = with(
                argv,
                () -> redirected(
                        redirections(body.outline(), body.node()),
                        stdin,
                        in -> visit(body.outline(), body.node().parts().get(1), in)));
        calls.remove(calls.size() - 1);
        forked = outer;
        return output;
    }

    private String call(Body body, List<String> argv, String stdin) {
        if (forked > 0 && calls.contains(argv) && argv.stream().noneMatch(Placeholders::any))
            findings.danger(CommandKind.FORK_BOMB, "a function that keeps starting copies of itself is a fork bomb");
        boolean seenEnough =
                calls.stream().filter(call -> call.get(0).equals(argv.get(0))).count() >= 2;
        return seenEnough ? Placeholders.COMPUTED : enter(body, argv, stdin);
    }

    private static List<Token> tokens(Outline outline, List<Syntax> nodes) {
        List<Token> tokens = new ArrayList<>(nodes.size());
        for (Syntax node : nodes) tokens.add(outline.token(node));
        return tokens;
    }

    private static List<Token> redirections(Outline outline, Syntax node) {
        return tokens(
                outline,
                node.parts().stream()
                        .filter(part -> part.is("file_redirect"))
                        .flatMap(part -> part.parts().stream())
                        .toList());
    }

    private String command(List<Token> tokens, String stdin) {
        List<String> argv = new ArrayList<>();
        List<String> assignments = new ArrayList<>();
        for (Token token : tokens) {
            if (!token.operator.isEmpty()) continue;
            boolean assignment = Expansion.isAssignment(token.word.start());
            if (assignment && argv.isEmpty()) {
                assignments.add(expansion.text(token.word));
                // Before a program, the new value is for that program alone.
                if (tokens.stream()
                        .limit(64)
                        .allMatch(other -> !other.operator.isEmpty() || Expansion.isAssignment(other.word.start())))
                    programs.assign(assignments.remove(assignments.size() - 1));
            } else if (assignment && Programs.DECLARATIONS.contains(argv.get(0))) argv.add(expansion.text(token.word));
            else argv.addAll(expansion.fields(token.word));
        }
        expansion.uncertain++;
        for (String assignment : assignments) expansion.assign(assignment);
        expansion.uncertain--;
        Body function = argv.isEmpty() ? null : functions.get(argv.get(0));
        return redirected(tokens, stdin, in -> {
            if (function == null) return programs.run(argv, in, assignments);
            // The definition may not have run, and then the name is still the program's.
            programs.judge(argv, in);
            return call(function, argv, in);
        });
    }

    private String redirected(List<Token> tokens, String stdin, UnaryOperator<String> body) {
        String in = stdin;
        for (Token token : tokens) {
            if (token.operator.startsWith("<<")) in = expansion.text(token.word);
            else if (token.operator.equals("<")) in = programs.read(String.join(" ", expansion.fields(token.word)));
        }
        int before = findings.count();
        String output = body.apply(in);
        for (Token token : tokens) {
            input = output;
            if (token.operator.indexOf('>') < 0) continue;
            if (findings.count() == before) findings.meet(List.of());
            for (String file : expansion.fields(token.word))
                programs.write(file, output, token.operator.endsWith(">>"));
        }
        return output;
    }
}
