package dev.toolgate.policy;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.guard.path.Roots;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.guard.shell.Inspection;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The test that a condition puts to the values of its param. */
public sealed interface ValueTest {
    /** Tests one string, number or boolean. */
    Truth scalar(JsonNode value, JudgedCall call);

    /** Tests a list or an object: by default, through what it holds. */
    default Truth container(JsonNode value, boolean every, JudgedCall call) {
        return over(value, every, call);
    }

    /** What a guard found in this value, as a sentence that a model can act on; otherwise null. */
    default @Nullable String finding(JsonNode value, JudgedCall call) {
        return null;
    }

    default Truth over(Iterable<JsonNode> values, boolean every, JudgedCall call) {
        Truth result = null;
        for (JsonNode value : values) {
            Truth one;
            if (Arguments.isUnknown(value)) one = Truth.UNKNOWN;
            else if (value.isContainerNode()) one = container(value, every, call);
            else one = value.isNull() ? Truth.FALSE : scalar(value, call);
            if (one == Truth.of(!every)) return one;
            if (result != Truth.UNKNOWN) result = one;
        }
        return result == null ? Truth.FALSE : result;
    }

    /** A number, also where it is written as a string; otherwise null. */
    private static @Nullable BigDecimal number(JsonNode value) {
        String text = value.asText().strip();
        try {
            return text.isEmpty() || text.length() > 1000 ? null : new BigDecimal(text);
        } catch (NumberFormatException e) {
            return null;
        }
    }

    /** A value that is no number is neither above nor below, but one too vast to read is unknown. */
    private static Truth compare(JsonNode value, BigDecimal limit, int wanted) {
        BigDecimal number = number(value);
        if (number != null) return Truth.of(number.compareTo(limit) == wanted);
        return value.asText().strip().matches("[-+]?(?:Infinity|\\d[\\d.]*+(?:[eE][-+]?\\d++)?)")
                ? Truth.UNKNOWN
                : Truth.FALSE;
    }

    record Equals(JsonNode expected) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return Truth.of(same(expected, value));
        }

        @Override
        public Truth container(JsonNode value, boolean every, JudgedCall call) {
            if (!expected.isContainerNode()) return value.isArray() ? over(value, every, call) : Truth.FALSE;
            return Truth.of(expected.equals((a, b) -> same(a, b) ? 0 : 1, value));
        }

        private static boolean same(JsonNode a, JsonNode b) {
            if (a.isContainerNode() || b.isContainerNode()) return false;
            if (!a.isNumber() && !b.isNumber()) return a.asText().equals(b.asText());
            BigDecimal x = number(a);
            BigDecimal y = number(b);
            return x != null && y != null && x.compareTo(y) == 0;
        }
    }

    /** Ignores case, and also reads a list joined by spaces, as a command's argument list is meant. */
    record Contains(String text) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return Truth.of(call.lowered(value.asText()).contains(text.toLowerCase(Locale.ROOT)));
        }

        @Override
        public Truth container(JsonNode value, boolean every, JudgedCall call) {
            Truth inside = over(value, every, call);
            if (every || !value.isArray()) return inside;
            return inside.or(scalar(
                    TextNode.valueOf(value.valueStream().map(JsonNode::asText).collect(joining(" "))), call));
        }
    }

    record Matches(TextPattern pattern) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return pattern.matches(value.asText());
        }
    }

    record Exists(boolean expected) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return Truth.of(expected);
        }

        @Override
        public Truth over(Iterable<JsonNode> values, boolean every, JudgedCall call) {
            Truth there = Truth.any(values, value -> Arguments.isUnknown(value) ? Truth.UNKNOWN : Truth.TRUE);
            return expected ? there : there.not();
        }
    }

    record GreaterThan(BigDecimal limit) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return compare(value, limit, 1);
        }
    }

    /** A list is a program's arguments, unless its param is named {@code commands} or its first item is itself a command line. */
    record DangerousCommand(Set<CommandKind> kinds) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            Inspection found = call.inspect(value);
            if (found.dangers().stream().anyMatch(danger -> kinds.contains(danger.kind()))) return Truth.TRUE;
            return found.unresolved() == null ? Truth.FALSE : Truth.UNKNOWN;
        }

        @Override
        public Truth container(JsonNode value, boolean every, JudgedCall call) {
            return isArgumentList(value, call) ? scalar(value, call) : over(value, every, call);
        }

        @Override
        public @Nullable String finding(JsonNode value, JudgedCall call) {
            if (value.isContainerNode() && !isArgumentList(value, call)) return firstFinding(this, value, call);
            Inspection found = call.inspect(value);
            String unresolved =
                    found.unresolved() == null ? null : "The command cannot be checked: " + found.unresolved() + ".";
            return found.dangers().stream()
                    .filter(danger -> kinds.contains(danger.kind()))
                    .map(danger -> danger.words() + ".")
                    .findFirst()
                    .orElse(unresolved);
        }

        private static boolean isArgumentList(JsonNode value, JudgedCall call) {
            return value.isArray()
                    && !value.isEmpty()
                    && !call.param().endsWith("commands")
                    && value.get(0).asText().chars().noneMatch(Character::isWhitespace)
                    && value.valueStream().allMatch(item -> item.isValueNode() && !Arguments.isUnknown(item));
        }
    }

    record PathOutside(List<String> roots) implements ValueTest {
        /** Throws IllegalArgumentException, with words for the operator. */
        public PathOutside {
            roots = new Roots(roots).written();
        }

        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            Roots.Stray stray = new Roots(roots).stray(value.asText());
            return stray == null ? Truth.FALSE : stray.certain() ? Truth.TRUE : Truth.UNKNOWN;
        }

        @Override
        public @Nullable String finding(JsonNode value, JudgedCall call) {
            if (value.isContainerNode()) return firstFinding(this, value, call);
            Roots.Stray stray = new Roots(roots).stray(value.asText());
            if (stray == null) return null;
            // Angle brackets go, so that a client that reads XML finds no call in the notice.
            String path = stray.path()
                    .substring(0, Math.min(200, stray.path().length()))
                    .replaceAll("[<>\\p{Cntrl}]", "?");
            return "The path " + path + (stray.certain() ? " is outside " : " cannot be shown to be inside ")
                    + String.join(" and ", roots) + ".";
        }
    }

    record Sensitive(Set<SensitiveKind> kinds) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return Truth.of(finding(value, call) != null);
        }

        @Override
        public @Nullable String finding(JsonNode value, JudgedCall call) {
            if (value.isContainerNode()) return firstFinding(this, value, call);
            return kinds.stream()
                    .sorted()
                    .filter(kind -> kind.isIn(value.asText()))
                    .map(kind -> "The arguments hold " + kind.words() + ".")
                    .findFirst()
                    .orElse(null);
        }
    }

    static @Nullable String firstFinding(ValueTest test, Iterable<JsonNode> values, JudgedCall call) {
        for (JsonNode value : values) {
            String finding = Arguments.isUnknown(value) ? null : test.finding(value, call);
            if (finding != null) return finding;
        }
        return null;
    }

    record LessThan(BigDecimal limit) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return compare(value, limit, -1);
        }
    }
}
