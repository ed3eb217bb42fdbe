package dev.toolgate.transport;

import io.undertow.connector.ByteBufferPool;
import io.undertow.util.WorkerUtils;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.XnioIoThread;

/**
 * The HTTP client. It is Undertow's own, because that runs on the listener's I/O threads: a request never changes
 * threads, and each thread has its own pool of connections.
 */
public final class UpstreamClient {
    private static final int MAX_IDLE = 256;
    static final Duration IDLE_LIMIT = Duration.ofSeconds(30);

    private record Idle(UpstreamConnection connection, long until) {
        boolean isFit(long now) {
            return until - now > 0 && connection.isOpen();
        }
    }

    private static final class Pool {
        final Map<Endpoint, Deque<Idle>> idle = new HashMap<>();
        boolean sweeping;
    }

    @SuppressWarnings("ThreadLocalUsage") // The threads belong to one server, as this client does.
    private final ThreadLocal<Pool> pools = ThreadLocal.withInitial(Pool::new);

    /** The requests under way, each on a connection of its own. A peer with none has no entry. */
    private final Map<Endpoint, Integer> busy = new ConcurrentHashMap<>();

    private final ByteBufferPool buffers;
    private final Executor resolvers;
    private final ForwardProxies proxies;
    private final Duration timeout;
    private final int maxBusy;

    /**
     * Names are resolved on {@code resolvers}. A peer that is silent for {@code timeout} is given up on, and one that
     * has {@code maxBusy} requests under way is sent no more.
     */
    public UpstreamClient(
            ByteBufferPool buffers, Executor resolvers, ForwardProxies proxies, Duration timeout, int maxBusy) {
        this.buffers = buffers;
        this.resolvers = resolvers;
        this.proxies = proxies;
        this.timeout = timeout;
        this.maxBusy = maxBusy;
    }

    /** A sender that must be used on this thread. */
    public Sender on(XnioIoThread thread) {
        return (request, listener) -> new UpstreamCall(this, thread, request, listener, timeout).start();
    }

    Dial dial(XnioIoThread thread) {
        return new Dial(thread, buffers, resolvers);
    }

    ForwardProxies.@Nullable Via proxyFor(Endpoint peer) {
        return proxies.to(peer);
    }

    /** Whether the peer has room. {@link #leave} must follow either way. */
    boolean enter(Endpoint peer) {
        return busy.merge(peer, 1, Integer::sum) <= maxBusy;
    }

    void leave(Endpoint peer) {
        busy.computeIfPresent(peer, (same, count) -> count == 1 ? null : count - 1);
    }

    @Nullable
    UpstreamConnection borrow(Endpoint peer) {
        Deque<Idle> idle = pools.get().idle.get(peer);
        while (idle != null && !idle.isEmpty()) {
            Idle newest = idle.pop();
            if (newest.isFit(System.nanoTime())) return newest.connection();
            IoUtils.safeClose(newest.connection());
        }
        return null;
    }

    void giveBack(Endpoint peer, UpstreamConnection connection, Duration goodFor, XnioIoThread thread) {
        Pool pool = pools.get();
        Deque<Idle> idle = pool.idle.computeIfAbsent(peer, absent -> new ArrayDeque<>());
        idle.push(new Idle(connection, System.nanoTime() + goodFor.toNanos()));
        if (idle.size() > MAX_IDLE) IoUtils.safeClose(idle.removeLast().connection());
        if (!pool.sweeping) sweep(pool, thread);
    }

    private static void sweep(Pool pool, XnioIoThread thread) {
        for (Deque<Idle> idle : pool.idle.values()) {
            while (!idle.isEmpty() && !idle.getLast().isFit(System.nanoTime()))
                IoUtils.safeClose(idle.removeLast().connection());
        }
        pool.idle.values().removeIf(Deque::isEmpty);
        pool.sweeping = !pool.idle.isEmpty();
        if (pool.sweeping) WorkerUtils.executeAfter(thread, () -> sweep(pool, thread), 5, TimeUnit.SECONDS);
    }
}
