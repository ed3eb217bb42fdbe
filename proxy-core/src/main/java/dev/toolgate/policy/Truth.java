package dev.toolgate.policy;

import dev.toolgate.guard.path.Fit;
import java.util.function.Function;

/** Three-valued logic. What cannot be read, or outruns its budget, is unknown. */
public enum Truth {
    TRUE,
    FALSE,
    UNKNOWN;

    public static Truth of(boolean value) {
        return value ? TRUE : FALSE;
    }

    public static <T> Truth any(Iterable<T> items, Function<T, Truth> test) {
        Truth result = FALSE;
        for (T item : items) {
            result = result.or(test.apply(item));
            if (result == TRUE) break;
        }
        return result;
    }

    public static <T> Truth all(Iterable<T> items, Function<T, Truth> test) {
        return any(items, item -> test.apply(item).not()).not();
    }

    static Truth of(Fit fit) {
        return fit == Fit.PERHAPS ? UNKNOWN : of(fit == Fit.YES);
    }

    /** For what may count against a call, but never for it. */
    Truth doubted() {
        return this == TRUE ? UNKNOWN : this;
    }

    public Truth not() {
        return this == UNKNOWN ? UNKNOWN : of(this == FALSE);
    }

    public Truth or(Truth other) {
        return this == TRUE || other == FALSE ? this : other;
    }

    public Truth and(Truth other) {
        return this == FALSE || other == TRUE ? this : other;
    }
}
