package dev.toolgate.app.policies;

import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** Someone else saved the policy after this edit of it began. */
public final class StaleEditException extends ResponseStatusException {
    private final transient StoredPolicy current;

    StaleEditException(StoredPolicy current) {
        super(
                HttpStatus.CONFLICT,
                "The policy '" + current.policy().name() + "' has changed since it was read: it is now at version "
                        + current.version() + ".");
        this.current = current;
    }

    public StoredPolicy current() {
        return current;
    }
}
