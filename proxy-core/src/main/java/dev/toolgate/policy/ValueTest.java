package dev.toolgate.policy;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The test that a condition puts to the values of its param. */
public sealed interface ValueTest {
    /** Tests one string, number or boolean. */
    Truth scalar(JsonNode value, Evidence call);

    /** Tests a list or an object: by default, through what it holds. */
    default Truth container(JsonNode value, boolean every, Evidence call) {
        return over(value, every, call);
    }

    default Truth over(Iterable<JsonNode> values, boolean every, Evidence call) {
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
        public Truth scalar(JsonNode value, Evidence call) {
            return Truth.of(same(expected, value));
        }

        @Override
        public Truth container(JsonNode value, boolean every, Evidence call) {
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
        public Truth scalar(JsonNode value, Evidence call) {
            return Truth.of(call.lowered(value.asText()).contains(text.toLowerCase(Locale.ROOT)));
        }

        @Override
        public Truth container(JsonNode value, boolean every, Evidence call) {
            Truth inside = over(value, every, call);
            if (every || !value.isArray()) return inside;
            return inside.or(scalar(
                    TextNode.valueOf(value.valueStream().map(JsonNode::asText).collect(joining(" "))), call));
        }
    }

    record Matches(TextPattern pattern) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, Evidence call) {
            return pattern.matches(value.asText());
        }
    }

    record Exists(boolean expected) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, Evidence call) {
            return Truth.of(expected);
        }

        @Override
        public Truth over(Iterable<JsonNode> values, boolean every, Evidence call) {
            Truth there = Truth.any(values, value -> Arguments.isUnknown(value) ? Truth.UNKNOWN : Truth.TRUE);
            return expected ? there : there.not();
        }
    }

    record GreaterThan(BigDecimal limit) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, Evidence call) {
            return compare(value, limit, 1);
        }
    }

    record LessThan(BigDecimal limit) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, Evidence call) {
            return compare(value, limit, -1);
        }
    }
}
