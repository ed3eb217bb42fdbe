package dev.toolgate.app.cli.backup;

import dev.toolgate.app.launch.StartFailure;
import java.nio.file.AccessDeniedException;

/** Words a failure of the disk or the database as one line. */
final class FailureText {
    private FailureText() {}

    static StartFailure explain(String outcome, Exception failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && cause.getCause().getMessage() != null) cause = cause.getCause();
        return new StartFailure(
                outcome + ": " + (cause instanceof AccessDeniedException ? "permission denied for " : "")
                        + cause.getMessage(),
                failure);
    }
}
