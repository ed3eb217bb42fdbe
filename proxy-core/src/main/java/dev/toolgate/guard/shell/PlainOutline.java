package dev.toolgate.guard.shell;

import dev.toolgate.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the tree of an outline that has only commands, pipes and chains. Most have, and so need no native parser. */
final class PlainOutline {
    private final String text;
    private int at;

    private PlainOutline(String text) {
        this.text = text;
    }

    /** The same tree as tree-sitter's, but for how a chain of pipelines nests; null for any other outline. */
    static @Nullable Syntax parse(String text) {
        PlainOutline outline = new PlainOutline(text);
        List<Syntax> statements = new ArrayList<>();
        while (outline.skipLines()) {
            Syntax statement = outline.list();
            if (statement == null || (outline.at < text.length() && !outline.take("; "))) return null;
            statements.add(statement);
        }
        return outline.node("program", 0, statements);
    }

    private @Nullable Syntax list() {
        Syntax left = pipeline();
        while (left != null && (take("&& ") || take("|| "))) {
            Syntax operator = new Syntax(text.substring(at - 3, at - 1), "", false, text, at - 3, at - 1, List.of());
            Syntax right = pipeline();
            left = right == null ? null : node("list", left.from(), List.of(left, operator, right));
        }
        return left;
    }

    private @Nullable Syntax pipeline() {
        List<Syntax> stages = new ArrayList<>();
        do {
            skipLines();
            List<Syntax> words = new ArrayList<>();
            while (text.startsWith("w", at) && Character.isDigit(text.charAt(at + 1))) {
                int end = text.indexOf(' ', at);
                words.add(new Syntax("word", "", true, text, at, end, List.of()));
                at = end + 1;
            }
            if (words.isEmpty()) return null;
            stages.add(node("command", words.get(0).from(), words));
        } while (take("| "));
        return stages.size() == 1
                ? stages.get(0)
                : node("pipeline", stages.get(0).from(), stages);
    }

    private boolean skipLines() {
        while (text.startsWith("\n", at)) at++;
        return at < text.length();
    }

    private boolean take(String operator) {
        if (!text.startsWith(operator, at)) return false;
        at += operator.length();
        return true;
    }

    private Syntax node(String type, int from, List<Syntax> children) {
        return new Syntax(type, "", true, text, from, at, children);
    }
}
