package dev.toolgate.app.database;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;

/** Keeps the libraries' stack traces of an outage out of the log, where {@link DatabaseWatch} tells of it once. */
public final class OutageLogFilter extends Filter<ILoggingEvent> {
    @Override
    public FilterReply decide(ILoggingEvent event) {
        return !event.getLoggerName().startsWith("dev.toolgate")
                        && event.getThrowableProxy() instanceof ThrowableProxy thrown
                        && Outage.caused(thrown.getThrowable())
                ? FilterReply.DENY
                : FilterReply.NEUTRAL;
    }
}
