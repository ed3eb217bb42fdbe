package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.testing.Dialects;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a connection to a provider may and may not be used for, on raw sockets. */
class ConnectionsTest {
    private static final String PATH = BrokenPeers.PATH;

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private static CompletableFuture<HttpResponse<String>> ask() {
        return proxy.http.sendAsync(proxy.request(PATH, "{}".getBytes(UTF_8)), HttpResponse.BodyHandlers.ofString());
    }

    private static void takeRequest(Socket socket) throws IOException {
        StringBuilder request = new StringBuilder();
        while (request.indexOf("\r\n\r\n{}") < 0)
            request.append((char) socket.getInputStream().read());
    }

    private static String reply(String id) {
        String body = "{\"id\":\"" + id + "\",\"choices\":[]}";
        return "HTTP/1.1 200 OK\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 11, 1000})
    void interimRepliesAreSkippedHoweverTheyAreCut(int piece) throws IOException {
        try (ServerSocket server = BrokenPeers.rawProvider(proxy)) {
            var first = ask();
            try (Socket socket = server.accept()) {
                socket.setTcpNoDelay(true);
                for (String id : List.of("first", "second")) {
                    var asked = id.equals("first") ? first : ask();
                    takeRequest(socket);
                    byte[] all = ("HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 102 Processing\r\n\r\n"
                                    + reply(id))
                            .getBytes(UTF_8);
                    for (int at = 0; at < all.length; at += piece)
                        socket.getOutputStream().write(all, at, Math.min(piece, all.length - at));
                    assertThat(asked.join().body()).contains(id);
                }
            }
        }
    }

    @Test
    void aPostThatTheProviderTookInIsNotSentAgain() throws IOException {
        try (ServerSocket server = BrokenPeers.rawProvider(proxy)) {
            var first = ask();
            CompletableFuture<HttpResponse<String>> second;
            try (Socket socket = server.accept()) {
                takeRequest(socket);
                socket.getOutputStream().write(reply("first").getBytes(UTF_8));
                first.join();
                second = ask();
                takeRequest(socket);
            }

            BrokenPeers.assertError(second.join(), 502, "gave no reply");
        }
    }

    @Test
    void aProviderIsSentOnlySoManyRequestsAtOnce() {
        CompletableFuture<Void> signal = new CompletableFuture<>();
        proxy.provider.script(request ->
                signal.thenApply(none -> Dialects.CHAT.reply(false, "Fine.")).join());
        var held = Stream.generate(ConnectionsTest::ask)
                .limit(TestProxy.MAX_UPSTREAM_REQUESTS)
                .toList();
        await().until(() -> proxy.provider.requests().size() == held.size());

        BrokenPeers.assertError(ask().join(), 503, "as many requests under way");
        signal.complete(null);

        assertThat(held).allMatch(reply -> reply.join().statusCode() == 200);
        assertThat(ask().join().statusCode()).isEqualTo(200);
    }
}
