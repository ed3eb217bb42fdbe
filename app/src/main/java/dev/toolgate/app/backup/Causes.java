package dev.toolgate.app.backup;

import dev.toolgate.app.launch.StartFailure;
import java.nio.file.AccessDeniedException;
import org.springframework.core.NestedExceptionUtils;

/** Words a failure of the disk or the database as one line. */
final class Causes {
    private Causes() {}

    static StartFailure explain(String outcome, Exception failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        return new StartFailure(
                outcome + ": " + (cause instanceof AccessDeniedException ? "permission denied for " : "")
                        + cause.getMessage(),
                failure);
    }
}
