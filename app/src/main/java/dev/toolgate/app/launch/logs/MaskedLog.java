package dev.toolgate.app.launch.logs;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.pattern.CompositeConverter;
import dev.toolgate.guard.sensitive.Secrets;

/** The {@code %masked(...)} of logback.xml, through which every message and stack trace passes. */
public final class MaskedLog extends CompositeConverter<ILoggingEvent> {
    @Override
    protected String transform(ILoggingEvent event, String line) {
        return Secrets.mask(line);
    }
}
