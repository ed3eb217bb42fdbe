package dev.toolgate.http;

import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.toolgate.event.Outcome;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.Api;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Rules;
import dev.toolgate.testing.ScriptedProvider;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Providers and clients that misbehave: each ends in a clear error, with no call let out and no connection left open. */
class BrokenPeersTest {
    private static final Dialect CHAT = Dialects.CHAT;
    private static final String PATH = CHAT.path(false);

    @RegisterExtension
    static final TestProxy proxy = new TestProxy(Duration.ofSeconds(3), Duration.ofMillis(100), Map.of());

    private final CompletableFuture<Void> signal = new CompletableFuture<>();

    @BeforeEach
    void aRuleOnArguments() {
        proxy.enforce(house(deny("bash", contains("command", "rm -rf"))));
    }

    @AfterEach
    void letTheProviderGo() {
        signal.complete(null);
    }

    private static void assertError(HttpResponse<String> reply, int status, String words) {
        assertThat(reply.statusCode()).isEqualTo(status);
        assertThat(Json.tryRead(reply.body()).at("/error/message").asText()).contains(words);
    }

    private static Answer endless(String first, String each, AtomicLong sent) {
        byte[] chunk = each.getBytes(UTF_8);
        return Answer.events(List.of())
                .withChunks(() -> Stream.concat(Stream.of(first.getBytes(UTF_8)), Stream.generate(() -> {
                            sent.addAndGet(chunk.length);
                            return chunk;
                        }))
                        .iterator());
    }

    private static String chunk(String delta) {
        return Dialect.event(Dialect.json("{'choices':[{'index':0,'delta':" + delta + "}]}"));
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

    private static ServerSocket rawProvider() throws IOException {
        ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        proxy.upstream("raw", Api.OPENAI, "http://127.0.0.1:" + server.getLocalPort(), null, "*");
        return server;
    }

    private static CompletableFuture<HttpResponse<String>> askLater(boolean stream) {
        return proxy.http.sendAsync(
                proxy.request(PATH, Json.bytes(CHAT.request(stream))), HttpResponse.BodyHandlers.ofString());
    }

    /** Reads until the proxy hangs up, and fails if it does not. */
    private static void awaitHangUp(Socket socket) throws IOException {
        socket.setSoTimeout(20_000);
        try {
            socket.getInputStream().readAllBytes();
        } catch (SocketException reset) {
            // That is a way to hang up too.
        }
    }

    @Test
    void aProviderThatIsDownIsNamed() {
        ScriptedProvider gone = new ScriptedProvider();
        gone.close();
        proxy.upstream("gone", Api.OPENAI, gone.url(), null, "*");

        assertError(proxy.ask(CHAT, false), 502, "Upstream 'gone' cannot be reached");
    }

    @Test
    void aProviderThatIsSilentAtFirstOrInsideACallIsATimeOut() throws IOException {
        try (ServerSocket provider = rawProvider()) {
            var unanswered = askLater(false);
            try (Socket silent = provider.accept()) {
                var stalled = askLater(true);
                try (Socket stalling = provider.accept()) {
                    stalling.getInputStream().read();
                    stalling.getOutputStream()
                            .write(("HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\n"
                                            + chunk("{'content':'Going.'}")
                                            + chunk("{'tool_calls':[{'index':0,'id':'a','function':{'name':'bash'}}]}"))
                                    .getBytes(UTF_8));
                    assertError(unanswered.join(), 504, "silent for 3 seconds");
                    assertThat(stalled.join().body())
                            .contains("Going.", "silent for 3 seconds")
                            .doesNotContain("bash");
                    awaitHangUp(silent);
                    awaitHangUp(stalling);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        SSH-2.0-OpenSSH_9.2 is no HTTP~~                               | gave no reply
        HTTP/1.1 200 OK~Content-Ty                                     | gave no reply
        HTTP/1.1 200 OK~Content-Length: 99~~{"choices":[]}             | broke off
        HTTP/1.1 200 OK~Transfer-Encoding: chunked~~e~{"choices":[]}~  | broke off
        HTTP/1.1 200 OK~Transfer-Encoding: chunked~~e~{"choi           | broke off
        """)
    void aProviderThatBreaksOffAWholeReplyIsNamed(String sent, String cause) throws IOException {
        try (ServerSocket provider = rawProvider()) {
            var reply = askLater(false);
            try (Socket upstream = provider.accept()) {
                upstream.getInputStream().read();
                upstream.getOutputStream().write(sent.replace("~", "\r\n").getBytes(UTF_8));
                upstream.shutdownOutput();
                assertError(reply.join(), 502, "Upstream 'raw' " + cause);
                awaitHangUp(upstream);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"choices\":\"", "data: {\"choices\":\""})
    void aBodyOrAnEventThatNeverEndsIsCutOff(String beginning) {
        proxy.provider.answers(endless(beginning, "x".repeat(50_000), new AtomicLong()));
        assertThat(proxy.ask(CHAT, true).body())
                .contains("one piece of it is over")
                .doesNotContain("xxx");
        assertThat(proxy.provider.last().closed()).succeedsWithin(Duration.ofSeconds(20));
    }

    @Test
    void aClientThatLeavesBeforeTheProviderAnswersEndsItsRequest() throws IOException {
        // Only its leaving can end this request: the provider is never silent for long.
        try (ServerSocket provider = rawProvider();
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
    void aRedirectIsNotPassedOnForTheClientToFollow() {
        proxy.provider.answers(Answer.json("{}").withStatus(307).withHeader("Location", proxy.provider.url()));

        assertError(proxy.ask(CHAT, false), 502, "redirect");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"choices\":[{\"message\":",
                "<html>Bad gateway</html>",
                "{\"content\":[]}",
                "{\"choices\":[],\"choices\":[]}",
                "{\"choices\":{}}"
            })
    void aReplyThatCannotBeReadPassesOnlyWhereNothingCouldBeDenied(String body) {
        proxy.provider.answers(Answer.json(body));
        assertError(proxy.ask(CHAT, false), 502, "cannot be read");

        proxy.enforce();
        assertThat(proxy.ask(CHAT, false).body()).isEqualTo(body);
    }

    @Test
    void aStreamThatBreaksInsideACallReleasesNoneOfIt() {
        proxy.provider.answers(CHAT.reply(true, "Going.", Call.bash("ls")).cutAfter("{\\\"comm"));

        assertThat(proxy.ask(CHAT, true).body()).contains("Going.", "broke off").doesNotContain("bash");
        assertThatThrownBy(() -> CHAT.ask(proxy.url(), true)).hasMessageContaining("broke off");
    }

    @Test
    void aCallThatNeverEndsIsDeniedAndCutOff() {
        proxy.provider.answers(endless(
                chunk("{'tool_calls':[{'index':0,'id':'a','function':{'name':'read'}}]}"),
                chunk("{'tool_calls':[{'index':0,'function':{'arguments':'" + "x".repeat(50_000) + "'}}]}"),
                new AtomicLong()));

        assertThat(proxy.ask(CHAT, true).body())
                .contains("over the limit", "does not end")
                .doesNotContain("xxx");
        assertThat(proxy.outcomes()).containsExactly(Outcome.BLOCKED);
        assertThat(proxy.provider.last().closed()).succeedsWithin(Duration.ofSeconds(20));
    }

    @Test
    void aWholeCallOverTheLimitIsDenied() {
        proxy.provider.answers(Dialects.ANTHROPIC.reply(false, "", Call.bash("x".repeat(TestProxy.MAX_CALL))));

        assertThat(proxy.ask(Dialects.ANTHROPIC, false).body())
                .contains("over the limit")
                .doesNotContain("xxx");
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
