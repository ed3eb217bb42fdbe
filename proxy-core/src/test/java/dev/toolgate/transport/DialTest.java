package dev.toolgate.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undertow.server.DefaultByteBufferPool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xnio.IoUtils;
import org.xnio.OptionMap;
import org.xnio.StreamConnection;
import org.xnio.Xnio;
import org.xnio.XnioWorker;

class DialTest {
    private static XnioWorker worker;

    private final Dial dial =
            new Dial(worker.getIoThread(), new DefaultByteBufferPool(false, 16 * 1024), Runnable::run);

    @BeforeAll
    static void start() throws IOException {
        worker = Xnio.getInstance().createWorker(OptionMap.EMPTY);
    }

    @AfterAll
    static void stop() {
        worker.shutdownNow();
    }

    private static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    private static <T> CompletableFuture<T> onThread(Supplier<CompletableFuture<T>> step) {
        return CompletableFuture.completedFuture(step).thenComposeAsync(Supplier::get, worker.getIoThread());
    }

    @Test
    void theNextAddressIsTriedWhileTheFirstIsSilent() throws IOException {
        List<Socket> queued = new ArrayList<>();
        try (ServerSocket silent = listen();
                ServerSocket awake = listen()) {
            // With its backlog full, a socket drops further connections without a word.
            assertThatThrownBy(() -> {
                        while (true) {
                            queued.add(new Socket());
                            queued.get(queued.size() - 1).connect(silent.getLocalSocketAddress(), 200);
                        }
                    })
                    .isInstanceOf(SocketTimeoutException.class);
            var addresses = Stream.of(silent, awake)
                    .map(each -> (InetSocketAddress) each.getLocalSocketAddress())
                    .toList();

            try (StreamConnection socket = onThread(() -> dial.race(addresses)).join()) {
                assertThat(socket.getPeerAddress()).isEqualTo(awake.getLocalSocketAddress());
            }
        } finally {
            queued.forEach(IoUtils::safeClose);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"HTTP/1.1 407 No\r\nContent-Length: 9\r\n\r\nabc", ""})
    void aTunnelThatIsRefusedOrGivenUpLeavesNoSocket(String answer) throws IOException {
        try (ServerSocket proxy = listen()) {
            var via = new ForwardProxies.Via(new Endpoint(false, "127.0.0.1", proxy.getLocalPort()), null);
            var opened = onThread(() -> dial.open(new Endpoint(true, "provider.test", 443), via));
            try (Socket socket = proxy.accept()) {
                assertThat(socket.getInputStream().read()).isEqualTo('C');
                socket.getOutputStream().write(answer.getBytes(UTF_8));
                if (answer.isEmpty()) worker.getIoThread().execute(dial::abandon);

                assertThat(socket.getInputStream().readAllBytes()).asString().startsWith("ONNECT provider.test:443");
                assertThatThrownBy(opened::join).isInstanceOf(CompletionException.class);
            }
        }
    }
}
