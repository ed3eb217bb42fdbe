package dev.toolgate.app.database;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/** Logs a lasting failure once, and then its end. For one thread. */
public final class FailureLog {
    private static final Logger LOG = LoggerFactory.getLogger(FailureLog.class);

    private final String task;
    private boolean failing;

    /** @param task as it reads after "cannot" */
    public FailureLog(String task) {
        this.task = task;
    }

    /** The innermost cause alone is logged: an outer one may quote a statement's values. */
    public void failed(Throwable e) {
        if (!failing)
            LOG.warn(
                    "This node cannot {}, and keeps trying: {}",
                    task,
                    NestedExceptionUtils.getMostSpecificCause(e).toString());
        failing = true;
    }

    public void passed() {
        if (failing) LOG.info("This node can {} again", task);
        failing = false;
    }
}
