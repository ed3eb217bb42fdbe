package dev.toolgate.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAware;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.spi.LifeCycle;
import dev.toolgate.app.database.OutageLogFilter;
import dev.toolgate.app.launch.logs.LogLayout;
import dev.toolgate.app.launch.logs.QueuedLog;
import java.util.Map;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.springframework.boot.logging.LoggingSystem;

/** Logback's configuration, which it finds as a service. As XML, read again by Spring, it took a fifth of a command's time. */
public final class LogSetup extends ContextAwareBase implements Configurator {
    private static final Map<String, Level> LEVELS = Map.of(
            "dev.toolgate.app.Greeting", Level.INFO,
            // Node reports a failed start in one line.
            "org.springframework.boot.SpringApplication", Level.OFF,
            "org.springframework.boot.diagnostics", Level.OFF,
            "org.springframework.boot.web.servlet.context", Level.ERROR,
            // These would tell of an outage once for each connection or request. A failure still reaches its caller.
            "com.zaxxer.hikari.pool", Level.ERROR,
            "org.hibernate.engine.jdbc.spi.SqlExceptionHelper", Level.OFF,
            // It would warn at each start that the enhancer is switched off.
            "org.hibernate.orm.deprecation", Level.ERROR);

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        var encoder = new LayoutWrappingEncoder<ILoggingEvent>();
        encoder.setCharset(UTF_8);
        encoder.setLayout(started(new LogLayout()));
        var console = new ConsoleAppender<ILoggingEvent>();
        console.setEncoder(started(encoder));
        var queue = new QueuedLog();
        queue.setContext(loggers);
        queue.addFilter(started(new OutageLogFilter()));
        queue.addAppender(started(console));
        Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.WARN);
        root.addAppender(started(queue));
        LEVELS.forEach((name, level) -> loggers.getLogger(name).setLevel(level));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /**
     * For a server: the libraries' logs are gathered here, and Spring leaves the configuration alone.
     *
     * @param quiet whether Toolgate's own log has only warnings
     */
    static void forServing(boolean quiet) {
        System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
        System.setProperty("org.jboss.logging.provider", "slf4j");
        SLF4JBridgeHandler.removeHandlersForRootLogger();
        SLF4JBridgeHandler.install();
        ((Logger) LoggerFactory.getLogger("dev.toolgate")).setLevel(quiet ? Level.WARN : Level.INFO);
    }

    private <T extends ContextAware & LifeCycle> T started(T part) {
        part.setContext(getContext());
        part.start();
        return part;
    }
}
