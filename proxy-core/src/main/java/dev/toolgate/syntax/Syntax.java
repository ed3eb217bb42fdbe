package dev.toolgate.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a parse tree.
 *
 * @param field its role in its parent, or ""
 * @param named false for punctuation and keywords
 */
public record Syntax(String type, String field, boolean named, String source, int from, int to, List<Syntax> children) {
    public String text() {
        return source.substring(from, to);
    }

    public boolean is(String wanted) {
        return type.equals(wanted);
    }

    public @Nullable Syntax child(String role) {
        return children.stream()
                .filter(child -> child.field.equals(role))
                .findFirst()
                .orElse(null);
    }

    /** The children that are neither punctuation nor comments. */
    public List<Syntax> parts() {
        int leading = 0;
        while (leading < children.size() && children.get(leading).isPart()) leading++;
        if (leading == children.size()) return children;
        List<Syntax> parts = new ArrayList<>(children.size());
        for (Syntax child : children) {
            if (child.isPart()) parts.add(child);
        }
        return parts;
    }

    private boolean isPart() {
        return named && !is("comment");
    }
}
