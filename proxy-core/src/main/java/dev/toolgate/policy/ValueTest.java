package dev.toolgate.policy;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.FactValue;
import dev.toolgate.guard.path.WorkingFolder;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The test that a condition puts to the values of its param or its fact. */
public sealed interface ValueTest
        permits Guard,
                ValueTest.Equals,
                ValueTest.Contains,
                ValueTest.Matches,
                ValueTest.Exists,
                ValueTest.GreaterThan,
                ValueTest.LessThan,
                StartsWith {
    /** Tests one string, number or boolean. */
    Truth scalar(JsonNode value, JudgedCall call);

    /** Tests a list or an object: by default, through what it holds. */
    default Truth container(JsonNode value, boolean every, JudgedCall call) {
        return over(value, every, call);
    }

    /** Tests one value of a fact that could be read: by default, its text in each of its spellings. */
    default Truth fact(FactValue value, JudgedCall call) {
        if (value instanceof FactValue.Runs runs)
            return Truth.any(runs.command().spellings(), spelling -> {
                Truth passes = words(spelling.words(), call);
                // To allow env is not to allow all that env can start.
                return passes == Truth.TRUE
                                && !call.isEarlier()
                                && (spelling.disguised()
                                        || (!spelling.wrapper().isEmpty()
                                                && words(List.of(spelling.wrapper()), call) == Truth.TRUE))
                        ? Truth.UNKNOWN
                        : passes;
            });
        Truth passes = scalar(TextNode.valueOf(value.text()), call);
        if (!(value instanceof FactValue.Touches touches)) return passes;
        passes = passes.or(
                scalar(TextNode.valueOf(call.folder().relative(touches.path().path())), call));
        return WorkingFolder.local(touches.path().path()) == null ? Truth.UNKNOWN : passes;
    }

    /** Tests one command. */
    default Truth words(List<String> words, JudgedCall call) {
        return scalar(TextNode.valueOf(String.join(" ", words)), call);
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

    /** With {@code asPython}, values are read as LiteLLM reads them: a boolean is True or False, and a list is no value. */
    record Matches(TextPattern pattern, boolean asPython) implements ValueTest {
        public Matches(TextPattern pattern) {
            this(pattern, false);
        }

        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return pattern.matches(
                    asPython && value.isBoolean() ? (value.booleanValue() ? "True" : "False") : value.asText());
        }

        @Override
        public Truth container(JsonNode value, boolean every, JudgedCall call) {
            return asPython ? Truth.FALSE : over(value, every, call);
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

    record LessThan(BigDecimal limit) implements ValueTest {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return compare(value, limit, -1);
        }
    }
}
