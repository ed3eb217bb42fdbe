package dev.toolgate.app.database;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Tells the failures that only say that the database is away from those that show a fault. */
public final class Outage {
    private static final int MAX_CAUSES = 20;

    private Outage() {}

    public static boolean caused(@Nullable Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof SQLException sql && isLostConnection(sql)) return true;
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
