package dev.toolgate.app.database;

import java.sql.SQLException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tells the failures that only say that the database is away from those that show a fault. */
public final class Outage {
    private static final int MAX_CAUSES = 20;

    private Outage() {}

    public static boolean caused(@Nullable Throwable failure) {
        return any(failure, Outage::isLostConnection);
    }

    /** Why a database that answers takes no change, as a sentence; null for any other failure. */
    public static @Nullable String refusal(@Nullable Throwable failure) {
        if (any(failure, sql -> "25006".equals(sql.getSQLState())))
            return "The database only reads, as a standby does, so nothing can be saved.";
        return any(failure, sql -> "53100".equals(sql.getSQLState()))
                ? "The database's disk is full, so nothing can be saved."
                : null;
    }

    private static boolean any(@Nullable Throwable failure, Predicate<SQLException> test) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof SQLException sql && test.test(sql)) return true;
            cause = cause.getCause();
        }
        return false;
    }

    /** Class 08 is the connection, and 57P0 a server that stops or starts. The pool gives no state for one that it evicted. */
    private static boolean isLostConnection(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return state.startsWith("08")
                || state.startsWith("57P0")
                || "Connection is closed".equals(failure.getMessage());
    }
}
