package dev.toolgate.http;

import dev.toolgate.enforce.Enforcer;
import dev.toolgate.event.EventSink;
import dev.toolgate.failure.Reason;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.transport.UpstreamClient;
import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.connector.ByteBufferPool;
import io.undertow.server.DefaultByteBufferPool;
import io.undertow.server.handlers.GracefulShutdownHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The listener that agents talk to. */
public final class ProxyServer implements AutoCloseable {
    private static final int BUFFER_BYTES = 64 * 1024;
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(30);

    private final Undertow undertow;
    private final GracefulShutdownHandler draining;
    private final List<ExecutorService> pools;

    private ProxyServer(Undertow undertow, GracefulShutdownHandler draining, List<ExecutorService> pools) {
        this.undertow = undertow;
        this.draining = draining;
        this.pools = pools;
    }

    /** Throws a RuntimeException caused by a BindException if the port is taken. */
    public static ProxyServer start(ProxySettings settings, Supplier<Snapshot> snapshots, EventSink sink) {
        int cores = Runtime.getRuntime().availableProcessors();
        ExecutorService workers = pool("toolgate-worker", cores);
        ExecutorService resolvers = pool("toolgate-resolver", 8);
        ByteBufferPool buffers = new DefaultByteBufferPool(true, BUFFER_BYTES, 256, 8);
        UpstreamClient client =
                new UpstreamClient(buffers, resolvers, settings.environment(), settings.upstreamTimeout());
        Enforcer enforcer = new Enforcer(sink, workers, settings.maxCallBytes());
        var draining = Handlers.gracefulShutdown(
                Handlers.httpContinueRead(new FrontDoor(settings, snapshots, enforcer, client, workers)));
        Undertow undertow = Undertow.builder()
                .addHttpListener(settings.port(), settings.host(), draining)
                .setIoThreads(cores)
                .setWorkerThreads(2)
                .setByteBufferPool(buffers)
                .setSocketOption(org.xnio.Options.BACKLOG, 4096)
                .setServerOption(UndertowOptions.DECODE_URL, false)
                .setServerOption(UndertowOptions.ALWAYS_SET_KEEP_ALIVE, false)
                .setServerOption(UndertowOptions.MAX_HEADER_SIZE, BUFFER_BYTES)
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, 4L * settings.maxRequestBytes())
                .setServerOption(UndertowOptions.REQUEST_PARSE_TIMEOUT, 60_000)
                .setServerOption(UndertowOptions.NO_REQUEST_TIMEOUT, 600_000)
                .build();
        undertow.start();
        return new ProxyServer(undertow, draining, List.of(workers, resolvers));
    }

    public int port() {
        return ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort();
    }

    /** Refuses new requests with 503, gives open ones half a minute to finish, and stops. */
    @Override
    public void close() {
        draining.shutdown();
        try {
            draining.awaitShutdown(DRAIN_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        undertow.stop();
        pools.forEach(ExecutorService::shutdown);
    }

    private static ExecutorService pool(String name, int threads) {
        ThreadFactory factory = task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
        return new ThreadPoolExecutor(
                threads, threads, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(8192), factory, (task, full) -> {
                    throw Reason.OVERLOADED.because("Toolgate has more work than it can queue; try again");
                });
    }
}
