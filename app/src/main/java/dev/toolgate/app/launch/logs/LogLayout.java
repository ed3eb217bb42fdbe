package dev.toolgate.app.launch.logs;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.json.Json;
import java.time.ZoneId;
import java.util.Locale;
import org.slf4j.LoggerFactory;

/** Writes a line as text, or else as one JSON object. Every message and stack trace is masked here. */
public final class LogLayout extends LayoutBase<ILoggingEvent> {
    /** Static, since the log is set up before the flags are read. */
    private static volatile boolean json;

    /** From now on all is JSON, also what the JVM would print of a thread that dies. */
    public static void useJson() {
        json = true;
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) ->
                LoggerFactory.getLogger(LogLayout.class).error("The thread {} died", thread.getName(), failure));
    }

    public static boolean isJson() {
        return json;
    }

    @Override
    public String doLayout(ILoggingEvent event) {
        if (json) return asJson(event);
        String trace = event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy());
        return String.format(
                Locale.ROOT,
                "%tF %<tT %-5s %s",
                event.getInstant().atZone(ZoneId.systemDefault()),
                event.getLevel(),
                Secrets.mask(event.getFormattedMessage() + "\n" + trace));
    }

    /** Each value is masked before it is escaped, so that the line stays JSON. */
    static String asJson(ILoggingEvent event) {
        ObjectNode line = Json.object()
                .put("time", event.getInstant().toString())
                .put("level", event.getLevel().toString().toLowerCase(Locale.ROOT))
                .put("logger", event.getLoggerName())
                .put("message", Secrets.mask(String.valueOf(event.getFormattedMessage())));
        if (event.getKeyValuePairs() != null) {
            for (var field : event.getKeyValuePairs()) {
                if (field.value instanceof Integer number) line.put(field.key, number);
                else line.put(field.key, field.value == null ? null : Secrets.mask(field.value.toString()));
            }
        }
        if (event.getThrowableProxy() != null)
            line.put("exception", Secrets.mask(ThrowableProxyUtil.asString(event.getThrowableProxy())));
        return line + "\n";
    }
}
