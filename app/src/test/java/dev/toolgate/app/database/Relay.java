package dev.toolgate.app.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback TCP relay before a test's database, to take it away and bring it back. */
public final class Relay implements AutoCloseable {
    public enum State {
        OPEN,
        /** Connections are closed. */
        CUT,
        /** Connections stay open, and nothing passes. */
        SILENT,
        /** The next commit reaches the database, but its answer is lost; then as CUT. */
        LOSING_A_COMMIT
    }

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
    private final AtomicInteger refused = new AtomicInteger();
    private volatile State state = State.OPEN;

    public Relay(int target) throws IOException {
        var unused = threads.submit(() -> {
            while (true) join(listener.accept(), target);
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    public State state() {
        return state;
    }

    public int refused() {
        return refused.get();
    }

    /** The open connections stay open and carry nothing more. New ones work. */
    public void silence() {
        silenced.addAll(sockets);
    }

    public void set(State next) {
        boolean broken = state == State.SILENT || next == State.CUT;
        state = next;
        if (broken) sockets.forEach(this::drop);
    }

    private void join(Socket client, int target) throws IOException {
        if (state == State.CUT) {
            client.close();
            refused.incrementAndGet();
            return;
        }
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        sockets.addAll(List.of(client, server));
        threads.execute(() -> pump(client, server, false));
        threads.execute(() -> pump(server, client, true));
    }

    private void pump(Socket from, Socket to, boolean answers) {
        byte[] buffer = new byte[1 << 16];
        try {
            to.setTcpNoDelay(true);
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                if (answers
                        && state == State.LOSING_A_COMMIT
                        && new String(buffer, 0, count, UTF_8).contains("COMMIT\0")) set(State.CUT);
                else if (state != State.SILENT && !silenced.contains(from))
                    to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException e) {
            // One side is gone, and so goes the other.
        }
        drop(from);
        drop(to);
    }

    private void drop(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        set(State.CUT);
        threads.shutdown();
    }
}
