package dev.toolgate.app.cluster.monitoring;

import com.zaxxer.hikari.HikariPoolMXBean;
import dev.toolgate.app.calls.recording.RecordingStatus;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.launch.logs.QueuedLog;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmInfoMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Component;

/** Names each metric, and says where it is read. Made at the first scrape, so that a start does not pay for it. */
@Component
@Lazy
final class Metrics implements AutoCloseable {
    private final PrometheusMeterRegistry registry;
    private final JvmGcMetrics collections = new JvmGcMetrics();

    Metrics(MetricCounters tallies, LiveSnapshot live, RecordingStatus recording, DatabasePool database) {
        registry = new PrometheusMeterRegistry(
                PrometheusConfig.DEFAULT, tallies.registry, io.micrometer.core.instrument.Clock.SYSTEM);
        gauge("requests.open", "Requests that the proxy is serving", tallies.open::sum);
        gauge("held.calls", "Calls that wait on this node for an operator", tallies.held::sum);
        addRecording(recording);
        addPool(database);
        gauge(
                "revision",
                "The revision of the configuration that this node enforces",
                () -> live.get().revision());
        counter("log.lines.dropped", "Log lines dropped because the console did not take them", QueuedLog::dropped);
        List.of(
                        collections,
                        new JvmInfoMetrics(),
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new FileDescriptorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    String scrape() {
        return registry.scrape();
    }

    private void addRecording(RecordingStatus status) {
        gauge(
                "database.up",
                "1 while the database answers",
                () -> status.report().database().up() ? 1 : 0);
        gauge(
                "database.storing",
                "1 while calls can be written to the database",
                () -> status.report().database().storing() ? 1 : 0);
        gauge(
                "spool.bytes",
                "Calls that wait on disk for the database",
                () -> status.report().spool().bytes());
        gauge(
                "spool.capacity.bytes",
                "The most that the spool may hold",
                () -> status.report().spool().capacityBytes());
        gauge(
                "spool.writable",
                "1 if the latest write to the spool succeeded",
                () -> status.report().spool().writable() ? 1 : 0);
        for (String kind : status.report().dropped().keySet())
            counter(
                    "records.dropped",
                    "Records that were lost",
                    () -> status.report().dropped().getOrDefault(kind, 0L),
                    "kind",
                    kind);
    }

    private void addPool(DatabasePool database) {
        HikariPoolMXBean pool = database.getHikariPoolMXBean();
        gauge("database.connections", "Connections of the pool", pool::getActiveConnections, "state", "active");
        gauge("database.connections", "Connections of the pool", pool::getIdleConnections, "state", "idle");
        gauge("database.connections.max", "The most connections that the pool opens", database::getMaximumPoolSize);
        gauge("database.waiting.threads", "Threads that wait for a connection", pool::getThreadsAwaitingConnection);
    }

    private void gauge(String name, String help, Supplier<Number> value, String... labels) {
        Gauge.builder("toolgate." + name, value).description(help).tags(labels).register(registry);
    }

    private void counter(String name, String help, Supplier<Number> value, String... labels) {
        // A counter holds its object weakly and its function strongly, so the supplier goes in the function.
        FunctionCounter.builder("toolgate." + name, this, self -> value.get().doubleValue())
                .description(help)
                .tags(labels)
                .register(registry);
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }
}
