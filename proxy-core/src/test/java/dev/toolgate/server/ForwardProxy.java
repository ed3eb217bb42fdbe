package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A CONNECT proxy that leads every tunnel to one loopback port. */
final class ForwardProxy implements Closeable {
    private final ServerSocket server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<String> heads = new CopyOnWriteArrayList<>();

    ForwardProxy() {
        try {
            server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int port() {
        return server.getLocalPort();
    }

    List<String> heads() {
        return heads;
    }

    void leadTo(int port) {
        var unused = threads.submit(() -> {
            try (Socket client = server.accept();
                    Socket target = new Socket(InetAddress.getLoopbackAddress(), port)) {
                StringBuilder head = new StringBuilder();
                while (head.indexOf("\r\n\r\n") < 0)
                    head.append((char) client.getInputStream().read());
                heads.add(head.toString());
                client.getOutputStream().write("HTTP/1.1 200 Connection established\r\n\r\n".getBytes(UTF_8));
                var back = threads.submit(() -> target.getInputStream().transferTo(client.getOutputStream()));
                return client.getInputStream().transferTo(target.getOutputStream()) + back.get();
            }
        });
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}
