package dev.toolgate.app.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Carries TCP connections to a loopback port, and can lose them as a network does: without a word. */
final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile boolean refusing;
    final AtomicInteger refused = new AtomicInteger();

    Relay(int target) throws IOException {
        threads.execute(() -> {
            try {
                while (true) accept(listener.accept(), target);
            } catch (IOException e) {
                // The relay is closed.
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** The open connections stay open and carry nothing more. New ones work. */
    void silence() {
        silenced.addAll(sockets);
    }

    /** Ends all connections, and each new one until {@link #mend}. */
    void cut() throws IOException {
        refusing = true;
        for (Socket socket : sockets) socket.close();
    }

    void mend() {
        refusing = false;
    }

    private void accept(Socket client, int target) throws IOException {
        if (refusing) {
            client.close();
            refused.incrementAndGet();
            return;
        }
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        sockets.addAll(List.of(client, server));
        threads.execute(() -> carry(client, server));
        threads.execute(() -> carry(server, client));
    }

    private void carry(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            byte[] bytes = new byte[8192];
            for (int count = in.read(bytes); count >= 0; count = in.read(bytes))
                if (!silenced.contains(from)) to.getOutputStream().write(bytes, 0, count);
        } catch (IOException e) {
            // Either side has gone, and now both have.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
        threads.shutdown();
    }
}
