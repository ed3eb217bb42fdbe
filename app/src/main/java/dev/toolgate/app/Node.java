package dev.toolgate.app;

import static java.util.Objects.requireNonNull;

import dev.toolgate.app.calls.recording.StandbySink;
import dev.toolgate.app.cluster.ChangeFollower;
import dev.toolgate.app.cluster.SharedCounts;
import dev.toolgate.app.cluster.StateTable;
import dev.toolgate.app.cluster.monitoring.MetricCounters;
import dev.toolgate.app.configuration.LastConfiguration;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.database.Database;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.launch.Certificate;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.launch.listener.AdminListener;
import dev.toolgate.app.launch.listener.ProxyUrl;
import dev.toolgate.app.launch.listener.RunningProxy;
import dev.toolgate.app.launch.secrets.SecretBox;
import dev.toolgate.app.mcp.DeclaredCommands;
import dev.toolgate.app.policies.protection.Protection;
import dev.toolgate.app.transfer.ConfigFile;
import dev.toolgate.app.transfer.ConfigImport;
import dev.toolgate.server.Health;
import dev.toolgate.server.ProxyServer;
import dev.toolgate.server.Services;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.McpStore;
import dev.toolgate.spi.VerifierStore;
import dev.toolgate.syntax.Grammar;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.web.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * One running Toolgate. Its parts stop in the reverse of the order in which they started: the proxy drains, the
 * events are flushed, the database stops, and the data folder is let go.
 */
final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);

    private final Options options;
    private final Health health = new Health(this::hasDatabase);
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private volatile @Nullable ConfigurableApplicationContext context;
    /** Whether it enforces its last configuration, and waits for its database. */
    private volatile boolean standsBy;

    private @Nullable StandbySink standbySink;
    private volatile @Nullable ProxyServer proxy;
    private Runnable onceCaughtUp = () -> {};

    Node(Options options) {
        this.options = options;
    }

    /** Throws {@link StartFailure} for what the operator can mend. The caller closes the node either way. */
    synchronized void start() {
        // The demo's steady blocks would scroll its password out of sight.
        LogSetup.forServing(options.demo());
        options.oidc().check();
        options.forwardProxies().applyToJdk();
        Optional<ConfigFile> config = Optional.ofNullable(options.config()).map(ConfigFile::read);
        Certificate certificate = options.readCertificate();
        DataFolder folder = own(DataFolder.lock(options.dataDir()));
        Grammar.unpackInto(folder.resolve("native"));

        options.proxyAddress().requireFree();
        options.adminAddress().requireFree();
        String url = options.databaseUrl();
        Database.Outside outside = url == null ? null : new Database.Outside(url);
        LastConfiguration copy =
                outside == null ? null : new LastConfiguration(folder, new SecretBox(options, folder), outside.name());
        Supplier<Services> join = () -> join(folder, certificate, config, copy);
        Snapshot last =
                outside != null && copy != null && copy.exists() && outside.isAway() ? copy.read(options) : null;
        // The proxy starts last, so that one that answers means that everything is ready.
        if (outside == null || last == null) listen(certificate, join.get());
        else standBy(outside, folder, certificate, last, join);
    }

    /** Runs this now, or on a node that stands by, once it has caught up. */
    synchronized void whenWhole(Runnable then) {
        if (standsBy) onceCaughtUp = then;
        else then.run();
    }

    private boolean hasDatabase() {
        return !standsBy && !bean(DatabasePool.class).isDown();
    }

    private void listen(@Nullable Certificate certificate, Services services) {
        try {
            proxy = own(ProxyServer.start(options.proxySettings(certificate), services));
        } catch (RuntimeException e) {
            throw options.proxyAddress().explain(e);
        }
    }

    private void standBy(
            Database.Outside outside,
            DataFolder folder,
            @Nullable Certificate certificate,
            Snapshot last,
            Supplier<Services> join) {
        standsBy = true;
        StandbySink sink = own(new StandbySink(folder, options));
        standbySink = sink;
        Standby standby = own(new Standby());
        Runnable explain = () -> standby.explainAt(
                options.adminAddress(), options.proxySettings(certificate).tls(), health);
        explain.run();
        listen(
                certificate,
                standby.services(
                        last,
                        sink,
                        health,
                        Objects.toString(
                                options.serving().adminPublicUrl(),
                                options.adminAddress()
                                        .url(
                                                options.serving().tls(),
                                                options.adminAddress().port()))));
        LOG.warn("{} That is revision {}.", Standby.NOTICE, last.revision());
        var waiting = new Thread(
                () -> {
                    for (int seconds = 1; standsBy; ) {
                        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(seconds));
                        if (!outside.isAway() && !catchUp(standby, join, explain)) seconds = 30;
                    }
                },
                "standby");
        waiting.setDaemon(true);
        waiting.start();
    }

    /** The proxy goes on serving throughout, and stays the first to stop. */
    private synchronized boolean catchUp(Standby standby, Supplier<Services> join, Runnable explain) {
        if (!standsBy) return true;
        AutoCloseable first = started.pop();
        int parts = started.size();
        try {
            standby.close();
            proxy().switchTo(join.get());
            standsBy = false;
            LOG.info("The database is back, and this node has caught up.");
        } catch (RuntimeException e) {
            LOG.error(
                    "The database answers, but this node cannot start on it. It goes on with its last configuration.",
                    e);
            stopDownTo(parts);
            explain.run();
            return false;
        } finally {
            started.push(first);
        }
        onceCaughtUp.run();
        return true;
    }

    /** Starts all that needs the database. */
    private Services join(
            DataFolder folder,
            @Nullable Certificate certificate,
            Optional<ConfigFile> config,
            @Nullable LastConfiguration copy) {
        Database database =
                own(Database.startInBackground(options.databaseUrl(), folder).migrating());
        context = own(startAdminSide(
                folder,
                database,
                new AdminListener(certificate, options.serving().trustedProxies(), health),
                new DeclaredCommands(
                        config.map(file -> file.reading().document().mcpServers())
                                .orElse(List.of()))));
        config.ifPresent(bean(ConfigImport.class)::importIfChanged);
        if (options.protect()) protect();
        bean(ChangeFollower.class).start();
        SharedCounts counts = bean(SharedCounts.class);
        counts.start();
        MetricCounters tallies = bean(MetricCounters.class);
        var services = new Services(
                bean(LiveSnapshot.class),
                tallies.countEvents(bean(EventSink.class)),
                tallies.countVerifications(bean(VerifierStore.class)),
                bean(McpStore.class),
                tallies.countHolds(bean(ApprovalStore.class)),
                counts.calls(),
                counts.rateLimits(),
                bean(StateTable.class).start(),
                tallies,
                health,
                this::publicAdminUrl);
        if (copy != null) own(copy).follow(bean(LiveSnapshot.class));
        return services;
    }

    private void protect() {
        try {
            bean(Protection.class).enforce("--protect", Tenant.DEFAULT);
        } catch (InvalidDocumentException e) {
            throw new StartFailure("--protect cannot enforce the recommended policies. " + e.getMessage(), e);
        }
    }

    private ConfigurableApplicationContext startAdminSide(
            DataFolder folder, Database database, AdminListener listener, DeclaredCommands commands) {
        return AdminSide.start(
                options.adminAddress(),
                Map.of(
                        "options", options,
                        "dataFolder", folder,
                        "database", database,
                        "declaredCommands", commands,
                        "adminListener", listener,
                        "proxyUrl", new ProxyUrl(this::publicProxyUrl),
                        "runningProxy", new RunningProxy(this::proxy),
                        "earlierSpool", new StandbySink.Earlier(standbySink)));
    }

    /** Closes the part when the node stops, before all that was started earlier. */
    <T extends AutoCloseable> T own(T part) {
        started.push(part);
        return part;
    }

    <T> T bean(Class<T> type) {
        return requireNonNull(context).getBean(type);
    }

    String adminUrl() {
        return options.adminAddress()
                .url(
                        options.serving().tls(),
                        ((WebServerApplicationContext) requireNonNull(context))
                                .getWebServer()
                                .getPort());
    }

    String proxyUrl() {
        return options.proxyAddress().url(options.serving().tls(), proxy().port());
    }

    String publicAdminUrl() {
        return Objects.toString(options.serving().adminPublicUrl(), adminUrl());
    }

    String publicProxyUrl() {
        return Objects.toString(options.serving().publicUrl(), proxyUrl());
    }

    private ProxyServer proxy() {
        ProxyServer running = proxy;
        if (running == null)
            throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE, "The proxy is still starting");
        return running;
    }

    /** Waits for a start that is under way, so that an early Ctrl-C leaves nothing running. */
    @Override
    public synchronized void close() {
        stopDownTo(0);
        standsBy = false;
    }

    private void stopDownTo(int parts) {
        while (started.size() > parts) {
            try {
                started.pop().close();
            } catch (Exception | LinkageError e) {
                LOG.warn("A part of Toolgate did not stop cleanly", e);
            }
        }
    }
}
