package dev.toolgate.server;

import static dev.toolgate.server.BrokenPeers.CHAT;
import static dev.toolgate.server.BrokenPeers.PATH;
import static dev.toolgate.server.BrokenPeers.assertError;
import static dev.toolgate.server.BrokenPeers.awaitHangUp;
import static dev.toolgate.server.BrokenPeers.chunk;
import static dev.toolgate.server.BrokenPeers.endless;
import static dev.toolgate.server.BrokenPeers.impatientProxy;
import static dev.toolgate.server.BrokenPeers.rawProvider;
import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Rules;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clients that leave, lag or send what cannot be served: none holds a provider's connection open. */
class BrokenClientTest {
    @RegisterExtension
    static final TestProxy proxy = impatientProxy();

    @BeforeEach
    void aRuleOnArguments() {
        proxy.enforce(house(deny("bash", contains("command", "rm -rf"))));
    }

    private static Socket rawRequest() throws IOException {
        String body = CHAT.request(true).toString();
        return rawRequest(body.length(), body);
    }

    private static Socket rawRequest(long declared, String body) throws IOException {
        Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(proxy.url()).getPort());
        socket.getOutputStream()
                .write(("POST " + PATH + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + declared + "\r\n\r\n"
                                + body)
                        .getBytes(UTF_8));
        return socket;
    }

    @Test
    void aClientThatLeavesBeforeTheProviderAnswersEndsItsRequest() throws IOException {
        // Only its leaving can end this request: the provider is never silent for long.
        try (ServerSocket provider = rawProvider(proxy);
                Socket client = rawRequest();
                Socket upstream = provider.accept()) {
            upstream.getInputStream().read();
            upstream.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n{".getBytes(UTF_8));
            client.shutdownOutput();
            await().pollInterval(Duration.ofMillis(20))
                    .untilAsserted(() -> assertThatThrownBy(
                                    () -> upstream.getOutputStream().write(' '))
                            .isInstanceOf(IOException.class));
        }
    }

    @Test
    void aRequestThatBreaksOffGoesNoFurther() throws IOException {
        try (Socket client = rawRequest(1000, CHAT.request(false).toString())) {
            client.shutdownOutput();
            awaitHangUp(client);
        }
        assertThat(proxy.provider.requests()).isEmpty();
    }

    @Test
    void aClientThatFallsBehindStillGetsEveryByte() throws IOException {
        byte[] each = chunk("{'content':'" + "x".repeat(8000) + "'}").getBytes(UTF_8);
        int count = 3000;
        AtomicLong sent = new AtomicLong();
        proxy.provider.answers(Answer.events(List.of())
                .withChunks(() -> Stream.generate(() -> {
                            sent.incrementAndGet();
                            return each;
                        })
                        .limit(count)
                        .iterator()));
        try (InputStream reply = proxy.http
                .sendAsync(
                        proxy.request(PATH, Json.bytes(CHAT.request(true))), HttpResponse.BodyHandlers.ofInputStream())
                .join()
                .body()) {
            AtomicLong before = new AtomicLong(-1);
            await("the provider is held up").until(() -> before.getAndSet(sent.get()) == sent.get());
            assertThat(sent.get()).isLessThan(count);
            String all = new String(reply.readAllBytes(), UTF_8).replace(": keep-alive\n", "");
            assertThat(all.equals(new String(each, UTF_8).repeat(count))).isTrue();
        }
    }

    @Test
    void aRequestThatIsDeclaredTooLargeIsRefusedBeforeItIsSent() throws IOException {
        try (Socket client = rawRequest(TestProxy.MAX_REQUEST + 1, "")) {
            assertThat(new String(client.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 413");
        }
    }

    @Test
    void aClientThatLeavesWhileACallIsHeldEndsTheProvidersStream() throws IOException {
        proxy.provider.answers(endless(
                chunk("{'tool_calls':[{'index':0,'id':'a','function':{'name':'read'}}]}"),
                ": wait\n\n",
                new AtomicLong()));
        try (Socket client = rawRequest()) {
            assertThat(client.getInputStream().read()).isEqualTo('H');
        }

        assertThat(proxy.provider.last().closed()).succeedsWithin(Duration.ofSeconds(20));
    }

    @Test
    void aClientThatStallsInItsBodyIsToldSoAndDropped() throws IOException {
        try (Socket client = rawRequest(1000, "{\"model\":")) {
            client.setSoTimeout(20_000);
            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 408")
                    .contains("stalled after 9 bytes");
        }
    }

    @Test
    void aClientThatStopsReadingStopsTheProviderAndIsDropped() throws IOException {
        AtomicLong sent = new AtomicLong();
        proxy.provider.answers(endless("", chunk("{'content':'" + "x".repeat(8000) + "'}"), sent));

        try (Socket client = rawRequest()) {
            assertThat(client.getInputStream().read()).isEqualTo('H');
            assertThat(proxy.provider.last().closed()).succeedsWithin(Duration.ofSeconds(30));
        }

        assertThat(sent.get()).as("no more than the sockets can hold").isLessThan(64 << 20);
    }

    @Test
    void aClientHearsOfABlockOnlyOnceItIsOnRecord() {
        CompletableFuture<Void> signal = new CompletableFuture<>();
        proxy.recorded = signal;
        proxy.provider.answers(CHAT.reply(true, "", Call.bash("rm -rf out")));

        // The record is made safe only after a keep-alive has shown that the reply is waiting.
        List<String> lines = proxy.lines(CHAT)
                .peek(line -> {
                    if (line.contains(Rules.NOTICE)) assertThat(signal).isDone();
                    if (line.startsWith(":") && !proxy.events.isEmpty()) signal.complete(null);
                })
                .toList();

        assertThat(lines).anyMatch(line -> line.contains(Rules.NOTICE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"model":                                                     | ends too soon
            []                                                            | not a JSON object
            {"model":"a","m\\u006fdel":"b"}                               | repeats the key 'model'
            {"tools":[{"function":{"name":"read","name":"bash"}}]}        | repeats a key inside 'tools'
            {"model":"anthropic:m"}                                       | formats are not translated
            """)
    void aBadRequestIsRefusedWithItsCause(String body, String cause) {
        assertError(proxy.post(PATH, body), 400, cause);
        assertThat(proxy.provider.requests()).isEmpty();
    }

    @Test
    void theLimitsOfARequestHold() {
        assertError(
                proxy.post(PATH, "{\"messages\":" + "[".repeat(1000) + "]".repeat(1000) + "}"),
                400,
                "nested deeper than 1000");
        assertError(proxy.post(PATH, new byte[TestProxy.MAX_REQUEST + 1]), 413, "over the limit");
        HttpRequest undeclared = HttpRequest.newBuilder(URI.create(proxy.url() + PATH))
                .POST(HttpRequest.BodyPublishers.ofInputStream(
                        () -> new ByteArrayInputStream(new byte[TestProxy.MAX_REQUEST + 1])))
                .build();
        assertError(
                proxy.http
                        .sendAsync(undeclared, HttpResponse.BodyHandlers.ofString())
                        .join(),
                413,
                "over the limit");
        assertError(proxy.post(PATH, "{}", "Content-Encoding", "br"), 415, "'br'");
        assertError(proxy.post("/v1/threads/runs", "{}"), 404, "POST /v1/threads/runs");
        assertError(proxy.get("/v1/models/../files"), 404, "does not serve");
    }
}
