package dev.toolgate.transport;

import io.undertow.client.ClientConnection;
import io.undertow.connector.ByteBufferPool;
import io.undertow.util.WorkerUtils;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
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
    private static final Duration IDLE_LIMIT = Duration.ofSeconds(30);

    private record Idle(ClientConnection connection, long since) {}

    private static final class Pool {
        final Map<URI, Deque<Idle>> idle = new HashMap<>();
        boolean sweeping;
    }

    @SuppressWarnings("ThreadLocalUsage") // The threads belong to one server, as this client does.
    private final ThreadLocal<Pool> pools = ThreadLocal.withInitial(Pool::new);

    private final Connector connector;
    private final Duration timeout;

    /** Names are resolved on {@code resolvers}. A peer that is silent for {@code timeout} is given up on. */
    public UpstreamClient(
            ByteBufferPool buffers, Executor resolvers, Map<String, String> environment, Duration timeout) {
        this.connector = new Connector(buffers, resolvers, new ForwardProxies(environment));
        this.timeout = timeout;
    }

    /** A sender that must be used on this thread. */
    public Sender on(XnioIoThread thread) {
        return (request, listener) -> new UpstreamCall(this, thread, request, listener, timeout).start();
    }

    Connector connector() {
        return connector;
    }

    @Nullable
    ClientConnection borrow(URI base) {
        Deque<Idle> idle = pools.get().idle.get(base);
        while (idle != null && !idle.isEmpty()) {
            ClientConnection connection = idle.pop().connection();
            if (connection.isOpen()) return connection;
        }
        return null;
    }

    void giveBack(URI base, ClientConnection connection) {
        Pool pool = pools.get();
        Deque<Idle> idle = pool.idle.computeIfAbsent(base, absent -> new ArrayDeque<>());
        idle.push(new Idle(connection, System.nanoTime()));
        if (idle.size() > MAX_IDLE) IoUtils.safeClose(idle.removeLast().connection());
        if (!pool.sweeping) sweep(pool, connection.getIoThread());
    }

    private static void sweep(Pool pool, XnioIoThread thread) {
        long oldest = System.nanoTime() - IDLE_LIMIT.toNanos();
        for (Deque<Idle> idle : pool.idle.values()) {
            while (!idle.isEmpty() && idle.getLast().since() - oldest < 0)
                IoUtils.safeClose(idle.removeLast().connection());
        }
        pool.idle.values().removeIf(Deque::isEmpty);
        pool.sweeping = !pool.idle.isEmpty();
        if (pool.sweeping) WorkerUtils.executeAfter(thread, () -> sweep(pool, thread), 5, TimeUnit.SECONDS);
    }
}
