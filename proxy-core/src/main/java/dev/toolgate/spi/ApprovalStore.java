package dev.toolgate.spi;

import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Decision;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where a call that an {@code ask} rule matched waits for an operator. No method may block. */
public interface ApprovalStore {
    /**
     * One thing for an operator to decide.
     *
     * @param script the source that makes the call, if it is one of a script's
     */
    record Asked(ToolCall call, Decision decision, @Nullable String script) {}

    /** A call that goes through only if all that is asked about it is approved. */
    record Hold(UUID id, Context context, List<Asked> asked, int timeoutSeconds) {}

    enum End {
        APPROVED,
        DENIED,
        TIMED_OUT,
        WITHDRAWN,
        FULL,
        UNAVAILABLE
    }

    /** The operator is empty unless one decided. */
    record Ending(End end, String operator) {
        public static Ending undecided(End end) {
            return new Ending(end, "");
        }
    }

    /** Never fails. Ending as approved uses the approvals up; no other ending uses any. */
    CompletableFuture<Ending> hold(Hold hold);

    /** The call will not run: it stops waiting, and any approval that it used is good for its next try. */
    void withdraw(Hold hold);
}
