package dev.toolgate.app.launch.logs;

import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.json.Json;
import java.util.Locale;
import org.slf4j.LoggerFactory;

/** Writes a line by logback.xml's pattern, or else as one JSON object. */
public final class LogLayout extends PatternLayout {
    /** Static, since Logback makes its layouts itself, and again when Spring starts. */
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
        return json ? asJson(event) : super.doLayout(event);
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
