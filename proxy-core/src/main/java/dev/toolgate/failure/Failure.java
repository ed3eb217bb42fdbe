package dev.toolgate.failure;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a request. The message is for the client, so it names the cause and holds no secret. */
public final class Failure extends RuntimeException {
    private static final Logger LOG = LoggerFactory.getLogger(Failure.class);

    private final Reason reason;

    Failure(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    /** Anything but a Failure is a fault in Toolgate: it is logged, and the client is told no more than that. */
    public static Failure from(Throwable thrown) {
        Throwable cause =
                thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof Failure failure) return failure;
        LOG.error("A request failed inside Toolgate", cause);
        return Reason.INTERNAL_ERROR.because("Toolgate failed on this request; its log has the cause");
    }

    public Reason reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
