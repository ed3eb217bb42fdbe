package dev.toolgate.policy;

import dev.toolgate.call.ParamPath;
import java.time.Duration;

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

    /** Holds if any value at the path passes, or with {@code every} if there is one and all do. */
    record OnParam(ParamPath param, ValueTest test, boolean every, boolean not) implements Condition {
        @Override
        public Truth examine(JudgedCall call) {
            Truth result = test.over(call.valuesAt(param), every, call);
            return not ? result.not() : result;
        }
    }

    /** Holds for the calls beyond the first {@code count} in the window. */
    record CallsAbove(long count, Duration within, boolean not) implements Condition {
        @Override
        public Truth examine(JudgedCall call) {
            return Truth.of((call.counts().within(within) >= count) != not);
        }
    }
}
