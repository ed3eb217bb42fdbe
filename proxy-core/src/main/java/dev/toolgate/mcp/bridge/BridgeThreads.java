package dev.toolgate.mcp.bridge;

import dev.toolgate.snapshot.McpServer;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xnio.XnioIoThread;

/** What the stdio servers share: the loop, the threads that block on pipes, and the limits. */
final class BridgeThreads {
    private static final Logger LOG = LoggerFactory.getLogger(BridgeThreads.class);

    private final BridgeLimits limits;
    private final Consumer<McpServer> makeRoom;
    private final ScheduledThreadPoolExecutor loop = new ScheduledThreadPoolExecutor(1, daemons("mcp-stdio"));
    private final ExecutorService pipes = Executors.newCachedThreadPool(daemons("mcp-stdio-pipe"));
    private final Map<Peer, CompletableFuture<Void>> living = new ConcurrentHashMap<>();
    private final Supplier<XnioIoThread> anyThread;
    private final Function<XnioIoThread, Sender> senders;

    BridgeThreads(
            BridgeLimits limits,
            Consumer<McpServer> makeRoom,
            Supplier<XnioIoThread> anyThread,
            Function<XnioIoThread, Sender> senders) {
        this.anyThread = anyThread;
        this.senders = senders;
        this.limits = limits;
        this.makeRoom = makeRoom;
        loop.setRemoveOnCancelPolicy(true);
        loop.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    private static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    BridgeLimits limits() {
        return limits;
    }

    /** Throws a Failure if every place is busy. */
    Peer start(McpServer server, Supplier<Outbound> latest, Duration delay, Peer.Listener listener) {
        makeRoom.accept(server);
        XnioIoThread thread = server.address() instanceof McpServer.Http ? anyThread.get() : null;
        Peer child = thread == null
                ? new StdioProcess(server, limits.bytes(), pipes, listener)
                : new EventStreamPeer(senders.apply(thread), thread, latest, limits.bytes(), listener);
        CompletableFuture<Void> life = new CompletableFuture<>();
        living.put(child, life);
        pipes.execute(() -> {
            try {
                child.live(delay);
            } finally {
                living.remove(child);
                life.complete(null);
            }
        });
        return child;
    }

    /** Runs the task on the loop, unless that has shut down. */
    boolean run(Runnable task) {
        return !after(Duration.ZERO, task).isCancelled();
    }

    void runAndWait(Runnable task) {
        try {
            after(Duration.ZERO, task).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | CancellationException e) {
            LOG.debug("A task for a stdio server did not run", e);
        }
    }

    @com.google.errorprone.annotations.CanIgnoreReturnValue
    Future<?> after(Duration delay, Runnable task) {
        Runnable logged = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                LOG.error("A task for a stdio server failed", e);
            }
        };
        try {
            return loop.schedule(logged, delay.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException e) {
            CompletableFuture<Void> never = new CompletableFuture<>();
            never.cancel(false);
            return never;
        }
    }

    /** Waits for the children, which must have been told to stop. */
    void close() {
        living.values().forEach(CompletableFuture::join);
        loop.shutdown();
        pipes.shutdown();
    }
}
