package dev.toolgate.server;

import dev.toolgate.failure.Reason;
import dev.toolgate.judge.Judges;
import dev.toolgate.mcp.McpGateway;
import dev.toolgate.provider.Upstream;
import dev.toolgate.transport.BodyBudget;
import dev.toolgate.transport.UpstreamClient;
import dev.toolgate.verifier.Verifier;
import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.connector.ByteBufferPool;
import io.undertow.server.DefaultByteBufferPool;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.GracefulShutdownHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.xnio.Options;
import org.xnio.XnioIoThread;

/** The listener that agents talk to, with the parts of the data path behind it. */
public final class ProxyServer implements AutoCloseable {
    private static final int BUFFER_BYTES = 64 * 1024;
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(30);

    private final int cores = Runtime.getRuntime().availableProcessors();
    private final ExecutorService workers = pool("toolgate-worker", cores);
    private final ExecutorService resolvers = pool("toolgate-resolver", 8);
    private final Health health;
    private final UpstreamClient client;
    private final ProxySettings settings;
    private final BodyBudget bodies;
    private final List<McpGateway> gateways = new CopyOnWriteArrayList<>();
    private volatile Wiring wiring;

    private record Wiring(Verifier verifier, McpGateway mcp, RequestDispatcher dispatcher) {}

    private final GracefulShutdownHandler draining;
    private final Undertow undertow;

    private ProxyServer(ProxySettings settings, Services services) {
        ByteBufferPool buffers = new DefaultByteBufferPool(true, BUFFER_BYTES, 256, 8);
        client = new UpstreamClient(
                buffers, resolvers, settings.proxies(), settings.upstreamTimeout(), settings.maxUpstreamRequests());
        this.settings = settings;
        bodies = new BodyBudget(settings.heapBytes());
        wiring = wire(services);
        draining = Handlers.gracefulShutdown(
                Handlers.httpContinueRead(exchange -> wiring.dispatcher().handleRequest(exchange)));
        health = services.health();
        undertow = Undertow.builder()
                .addListener(new Undertow.ListenerBuilder()
                        .setType(settings.tls() == null ? Undertow.ListenerType.HTTP : Undertow.ListenerType.HTTPS)
                        .setSslContext(settings.tls())
                        .setHost(settings.host())
                        .setPort(settings.port())
                        .setRootHandler(health.before(this::admit)))
                .setIoThreads(cores)
                .setWorkerThreads(2)
                .setByteBufferPool(buffers)
                .setSocketOption(Options.BACKLOG, 4096)
                .setServerOption(UndertowOptions.DECODE_URL, false)
                .setServerOption(UndertowOptions.ALWAYS_SET_KEEP_ALIVE, false)
                .setServerOption(UndertowOptions.MAX_HEADER_SIZE, BUFFER_BYTES)
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, 4L * settings.maxRequestBytes())
                .setServerOption(UndertowOptions.REQUEST_PARSE_TIMEOUT, 60_000)
                .setServerOption(UndertowOptions.NO_REQUEST_TIMEOUT, 600_000)
                .build();
    }

    private void admit(HttpServerExchange exchange) throws Exception {
        if (health.isDraining()) wiring.dispatcher().turnAway(exchange);
        else draining.handleRequest(exchange);
    }

    private Wiring wire(Services services) {
        Judges enforcer = new Judges(
                services.events(),
                services.approvals(),
                services.calls(),
                services.state(),
                services.dashboardUrl(),
                workers,
                settings.maxCallBytes());
        var verifier = new Verifier(
                services.verifications(), services.state(), CriticRoutes::of, client, workers, this::anyThread);
        var mcp = new McpGateway(services.mcp(), services.rateLimits(), services.state(), client, this::anyThread);
        gateways.add(mcp);
        ModelProxy models = new ModelProxy(settings, enforcer, verifier, client, services.state());
        return new Wiring(
                verifier,
                mcp,
                new RequestDispatcher(
                        settings,
                        services.snapshots(),
                        models,
                        new McpProxy(enforcer, mcp),
                        new HookProxy(enforcer),
                        workers,
                        bodies,
                        services.requests()));
    }

    /** New requests get these services. Those that are open end with the ones that they began with. */
    public void switchTo(Services services) {
        wiring = wire(services);
    }

    /** Throws a RuntimeException caused by a BindException if the port is taken. */
    public static ProxyServer start(ProxySettings settings, Services services) {
        ProxyServer server = new ProxyServer(settings, services);
        server.undertow.start();
        server.health.watch(IntStream.range(0, server.cores)
                .<Thread>mapToObj(server.undertow.getWorker()::getIoThread)
                .toList());
        server.health.enter(Health.Phase.READY);
        return server;
    }

    public int port() {
        return ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort();
    }

    public Verifier verifier() {
        return wiring.verifier();
    }

    /** Makes one request that costs nothing, with what is stored for the upstream. It never fails. */
    public CompletableFuture<UpstreamTrial> tryOut(Upstream upstream) {
        return UpstreamTrial.of(upstream, client, anyThread());
    }

    public McpGateway mcp() {
        return wiring.mcp();
    }

    /** Refuses new requests with 503, gives open ones half a minute to finish, and stops. */
    @Override
    public void close() {
        health.enter(Health.Phase.DRAINING);
        draining.shutdown();
        gateways.forEach(McpGateway::drain);
        try {
            draining.awaitShutdown(DRAIN_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        gateways.forEach(McpGateway::close);
        undertow.stop();
        workers.shutdown();
        resolvers.shutdown();
    }

    private XnioIoThread anyThread() {
        return undertow.getWorker().getIoThread();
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
