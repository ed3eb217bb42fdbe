package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Fact;
import dev.toolgate.call.FactValue;
import dev.toolgate.call.ParamPath;
import dev.toolgate.guard.sensitive.Secrets;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something that must hold of a call for its rule to match. */
public sealed interface Condition {
    /** The longest window that {@code calls_above} may count over. */
    Duration MAX_WINDOW = Duration.ofDays(7);

    /** May throw. */
    Truth examine(JudgedCall call);

    /** A condition that fails cannot tell, and the other conditions, rules and policies still judge the call. */
    default Truth holds(JudgedCall call) {
        try {
            return examine(call);
        } catch (RuntimeException | StackOverflowError e) {
            return Truth.UNKNOWN;
        }
    }

    /** What it found in the call, as a sentence that a model can act on; otherwise null. May throw. */
    default @Nullable String finding(JudgedCall call) {
        return null;
    }

    /** Holds if any of its values passes, or with {@code every} if there is one and all do. */
    sealed interface OnValues extends Condition {
        ValueTest test();

        boolean every();

        boolean not();

        /** The param's path, or the fact. */
        Object subject();
    }

    record OnParam(ParamPath param, ValueTest test, boolean every, boolean not) implements OnValues {
        @Override
        public Truth examine(JudgedCall call) {
            Truth result = test.over(call.valuesAt(param), every, call);
            return not ? result.not() : result;
        }

        @Override
        public @Nullable String finding(JudgedCall call) {
            return test instanceof Guard guard && !not ? first(guard, call.valuesAt(param), call) : null;
        }

        @Override
        public Object subject() {
            return param;
        }

        private static @Nullable String first(Guard guard, Iterable<JsonNode> values, JudgedCall call) {
            for (JsonNode value : values) {
                boolean whole =
                        !value.isContainerNode() || (guard instanceof Guard.OnCommands && call.isArgumentList(value));
                String finding = Arguments.isUnknown(value)
                        ? null
                        : whole ? guard.finding(value, call) : first(guard, value, call);
                if (finding != null) return finding;
            }
            return null;
        }
    }

    record OnFact(Fact fact, ValueTest test, boolean every, boolean not) implements OnValues {
        @Override
        public Truth examine(JudgedCall call) {
            Set<FactValue> values = call.facts().of(fact);
            Function<FactValue, Truth> passes = value -> value instanceof FactValue.Unread
                    ? Truth.UNKNOWN
                    : test instanceof ValueTest.Exists ? Truth.TRUE : test.fact(value, call);
            boolean inverted = not != (test instanceof ValueTest.Exists exists && !exists.expected());
            Truth result = every && !values.isEmpty() ? Truth.all(values, passes) : Truth.any(values, passes);
            if (inverted) result = result.not();
            boolean disguised = (inverted || test instanceof ValueTest.Exists)
                    && values.stream()
                            .anyMatch(value -> value instanceof FactValue.Runs runs
                                    && runs.command().own().disguised());
            return disguised || call.facts().areGuessed() ? result.doubted() : result;
        }

        @Override
        public @Nullable String finding(JudgedCall call) {
            String unread = null;
            for (FactValue value : call.facts().of(fact)) {
                if (value instanceof FactValue.Unread rest) unread = "The call cannot be checked: " + rest.why() + ".";
                else if (test instanceof Guard guard && !not && guard.finding(value, call) != null)
                    return guard.finding(value, call);
                else if (test instanceof Guard.ReadOnly
                        && not
                        && test.fact(value, call) != Truth.TRUE
                        && value instanceof FactValue.Runs runs)
                    return (runs.text().isEmpty()
                                    ? "A redirection"
                                    : "The command "
                                            + runs.command()
                                                    .own()
                                                    .words()
                                                    .get(0)
                                                    .replaceAll("[^\\w.+-]", "?")
                                                    .replaceFirst("(?<=.{40}).*", ""))
                            + ", as it is written here, is not known to change nothing.";
            }
            return examine(call) == Truth.UNKNOWN ? unread : null;
        }

        @Override
        public Object subject() {
            return fact;
        }
    }

    /**
     * Holds once the conversation has had a call that {@code earlier} describes, until it has one that {@code clearedBy} does.
     *
     * @param id the same for the same two descriptions, in any rule and on any node: its state is kept under it
     */
    record After(String id, CallFilter earlier, @Nullable CallFilter clearedBy, boolean not) implements Condition {
        private static final int LONGEST_NAME = 80;

        @Override
        public Truth examine(JudgedCall call) {
            Truth holds = call.situation().past().on(id).holds();
            return not ? holds.not() : holds;
        }

        @Override
        public @Nullable String finding(JudgedCall call) {
            Past.Standing standing = call.situation().past().on(id);
            if (standing.holds() == Truth.UNKNOWN && standing.tool().isEmpty())
                return "Toolgate cannot tell what came earlier in this conversation.";
            return not || standing.holds() == Truth.FALSE ? null : "It follows a call of '" + standing.tool() + "'.";
        }

        public Stream<CallFilter> filters() {
            return Stream.concat(Stream.of(earlier), Stream.ofNullable(clearedBy));
        }

        /** Null for a call that does not bear on it. */
        Past.@Nullable Mark markOf(JudgedCall call) {
            Truth sets = earlier.matches(call);
            Truth clears = clearedBy == null ? Truth.FALSE : clearedBy.matches(call);
            if (sets == Truth.FALSE && clears == Truth.FALSE) return null;
            String name = Secrets.mask(call.call().tool().name());
            return new Past.Mark(id, name.substring(0, Math.min(name.length(), LONGEST_NAME)), sets, clears);
        }
    }

    /** Holds for a call with just these arguments, in any order. Labels are left out on both sides. */
    record ArgumentsAre(JsonNode expected, boolean not) implements Condition {
        @Override
        public Truth examine(JudgedCall call) {
            JsonNode given = call.entry().unlabelled(call.call().arguments().tree());
            Truth same = holdsUnknown(given)
                    ? Truth.UNKNOWN
                    : Truth.of(call.entry().unlabelled(expected).equals(ArgumentsAre::compare, given));
            return not ? same.not() : same;
        }

        private static boolean holdsUnknown(JsonNode value) {
            return Arguments.isUnknown(value) || value.valueStream().anyMatch(ArgumentsAre::holdsUnknown);
        }

        private static int compare(JsonNode a, JsonNode b) {
            if (a.isNumber() && b.isNumber()) return a.decimalValue().compareTo(b.decimalValue());
            return a.equals(b) ? 0 : 1;
        }
    }

    /** Holds for the calls beyond the first {@code count} in the window. */
    record CallsAbove(long count, Duration within, boolean not) implements Condition {
        @Override
        public Truth examine(JudgedCall call) {
            return Truth.of((call.situation().counts().within(within) >= count) != not);
        }
    }
}
