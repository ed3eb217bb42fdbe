package dev.toolgate.failure;

import java.util.Locale;

/** The kinds of failure. Their codes are the same in error bodies, logs and metrics. */
public enum Reason {
    BAD_REQUEST(400),
    POLICY_DENIED(400),
    UNAUTHENTICATED(401),
    FOREIGN_ORIGIN(403),
    UNKNOWN_ROUTE(404),
    UNKNOWN_SESSION(404),
    UNKNOWN_RESPONSE(404),
    REQUEST_TIMEOUT(408),
    REQUEST_TOO_LARGE(413),
    UNKNOWN_ENCODING(415),
    WEBSOCKET_REFUSED(426),
    INTERNAL_ERROR(500),
    UPSTREAM_UNREACHABLE(502),
    UPSTREAM_CREDENTIALS(502),
    UPSTREAM_BROKE_OFF(502),
    UPSTREAM_UNREADABLE(502),
    OVERLOADED(503),
    UPSTREAM_TIMEOUT(504);

    private final int status;

    Reason(int status) {
        this.status = status;
    }

    public int status() {
        return status;
    }

    public String code() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Failure because(String message) {
        return new Failure(this, message);
    }
}
