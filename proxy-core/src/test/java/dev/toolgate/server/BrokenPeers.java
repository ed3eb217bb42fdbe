package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.json.Json;
import dev.toolgate.provider.Api;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** A proxy with short time-outs, and the raw sockets with which a test makes its peers misbehave. */
final class BrokenPeers {
    static final Dialect CHAT = Dialects.CHAT;
    static final String PATH = CHAT.path(false);

    private BrokenPeers() {}

    static TestProxy impatientProxy() {
        return new TestProxy(Duration.ofSeconds(3), Duration.ofMillis(100), Map.of());
    }

    static void assertError(HttpResponse<String> reply, int status, String words) {
        assertThat(reply.statusCode()).isEqualTo(status);
        assertThat(Json.tryRead(reply.body()).at("/error/message").asText()).contains(words);
    }

    static Answer endless(String first, String each, AtomicLong sent) {
        byte[] chunk = each.getBytes(UTF_8);
        return Answer.events(List.of())
                .withChunks(() -> Stream.concat(Stream.of(first.getBytes(UTF_8)), Stream.generate(() -> {
                            sent.addAndGet(chunk.length);
                            return chunk;
                        }))
                        .iterator());
    }

    static String chunk(String delta) {
        return Dialect.event(Dialect.json("{'choices':[{'index':0,'delta':" + delta + "}]}"));
    }

    static ServerSocket rawProvider(TestProxy proxy) throws IOException {
        ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        proxy.upstream("raw", Api.OPENAI, "http://127.0.0.1:" + server.getLocalPort(), null, "*");
        return server;
    }

    /** Reads until the proxy hangs up, and fails if it does not. */
    static void awaitHangUp(Socket socket) throws IOException {
        socket.setSoTimeout(20_000);
        try {
            socket.getInputStream().readAllBytes();
        } catch (SocketException reset) {
            // That is a way to hang up too.
        }
    }
}
