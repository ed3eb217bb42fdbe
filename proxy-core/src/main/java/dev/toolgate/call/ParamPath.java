package dev.toolgate.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A dotted path into a call's arguments. {@code to[]} is each item of a list, and {@code *} every string anywhere. */
public final class ParamPath {
    private static final String EACH = "[]";
    private static final Pattern SEGMENT = Pattern.compile("([^\\[\\]]+)((?:\\[\\d{0,9}])*)");
    private static final Pattern BRACKETS = Pattern.compile("\\[(\\d*)]");

    private final String text;
    private final List<String> steps = new ArrayList<>();

    /** Throws IllegalArgumentException, with words for the operator, if this is not a path. */
    public ParamPath(String text) {
        this.text = text;
        for (String segment : text.split("\\.", -1)) {
            Matcher parts = SEGMENT.matcher(segment);
            if (!parts.matches()) {
                throw new IllegalArgumentException("'" + text + "' is not a param: write a name, a.b, list[] or *");
            }
            steps.add(parts.group(1));
            BRACKETS.matcher(parts.group(2))
                    .results()
                    .forEach(index -> steps.add(index.group(1).isEmpty() ? EACH : index.group(1)));
        }
    }

    public String text() {
        return text;
    }

    /** The values at this path. A null counts as missing. */
    public List<JsonNode> select(JsonNode arguments) {
        List<JsonNode> found = new ArrayList<>(1);
        if (steps.size() > 1 && steps.get(0).equals("arguments")) walk(arguments, 1, found);
        if (found.isEmpty()) walk(arguments, 0, found);
        return found;
    }

    private void walk(JsonNode node, int at, List<JsonNode> found) {
        if (node.isNull() || node.isMissingNode()) return;
        if (at == steps.size() || Arguments.isUnknown(node)) {
            found.add(node);
            return;
        }
        String step = steps.get(at);
        if (step.equals("*") && at == steps.size() - 1) {
            strings(node, found);
        } else if (step.equals("*") || (step.equals(EACH) && node.isArray())) {
            for (JsonNode item : node) walk(item, at + 1, found);
        } else if (step.equals(EACH)) {
            // Many tools take a lone value where they declare a list.
            walk(node, at + 1, found);
        } else if (!node.isArray()) {
            walk(node.path(step), at + 1, found);
        } else if (step.length() < 10 && step.chars().allMatch(c -> c >= '0' && c <= '9')) {
            walk(node.path(Integer.parseInt(step)), at + 1, found);
        }
    }

    /** A list of strings counts as a value too, since it may be one command. */
    private static void strings(JsonNode node, List<JsonNode> found) {
        boolean words = node.isArray() && node.size() > 1 && node.valueStream().allMatch(JsonNode::isTextual);
        if (node.isTextual() || words || Arguments.isUnknown(node)) found.add(node);
        for (JsonNode child : node) strings(child, found);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParamPath path && text.equals(path.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
