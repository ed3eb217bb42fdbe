package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.toolgate.json.Json;
import dev.toolgate.provider.Api;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.testing.SelfSigned;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Pooling, TLS, forward proxies and compression, on real sockets. */
class TransportTest {
    private static final Dialect CHAT = Dialects.CHAT;
    private static final ForwardProxy FORWARD = new ForwardProxy();

    @RegisterExtension
    static final TestProxy proxy = new TestProxy(
            ProxySettings.UPSTREAM_TIMEOUT,
            ProxySettings.KEEP_ALIVE,
            Map.of("HTTPS_PROXY", "http://user:pass@127.0.0.1:" + FORWARD.port()));

    private static SSLContext systemContext;
    private static ScriptedProvider secure;

    private final Answer answer = CHAT.reply(true, "Grüße " + "x".repeat(200_000), Call.bash("ls"));

    @BeforeAll
    static void aProviderWithACertificate(@TempDir Path folder) throws Exception {
        SSLContext tls = SelfSigned.context(folder, "dns:localhost,dns:provider.test");
        systemContext = SSLContext.getDefault();
        SSLContext.setDefault(tls);
        secure = new ScriptedProvider(tls);
        FORWARD.leadTo(secure.port());
    }

    @AfterAll
    static void stop() throws IOException {
        SSLContext.setDefault(systemContext);
        secure.close();
        FORWARD.close();
    }

    private HttpResponse<String> askOver(String url) {
        secure.reset();
        secure.answers(answer);
        proxy.upstream("secure", Api.OPENAI, url, null, "*");
        return proxy.post(CHAT.path(true), CHAT.request(true).put("padding", "y".repeat(500_000)));
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }

    @Test
    void tlsConnectionsAreUsedAgain() {
        assertThat(askOver("https://localhost:" + secure.port()).body()).isEqualTo(answer.text());
        for (int i = 0; i < 20; i++) assertThat(proxy.ask(CHAT, true).body()).isEqualTo(answer.text());

        assertThat(secure.requests().stream()
                        .map(ScriptedProvider.Request::clientPort)
                        .distinct())
                .hasSize(1);
    }

    @Test
    void aCertificateForAnotherNameIsRefused() {
        var reply = askOver("https://127.0.0.1:" + secure.port());

        assertThat(reply.statusCode()).isEqualTo(502);
        assertThat(reply.body()).contains("is its certificate trusted");
        assertThat(secure.requests()).isEmpty();
    }

    @Test
    void httpsGoesThroughTheForwardProxy() {
        assertThat(askOver("https://provider.test").body()).isEqualTo(answer.text());

        assertThat(FORWARD.heads())
                .singleElement()
                .asString()
                .startsWith("CONNECT provider.test:443 ")
                .contains("Basic dXNlcjpwYXNz");
        assertThat(secure.last().header("Proxy-Authorization")).isNull();
    }

    @Test
    void aGzippedReplyIsUnpackedAsItComes() throws IOException {
        byte[] packed = gzip(answer.text().getBytes(UTF_8));
        proxy.provider.answers(answer.withHeader("Content-Encoding", "gzip")
                .withChunks(IntStream.range(0, packed.length)
                        .mapToObj(i -> new byte[] {packed[i]})
                        .toList()));

        var reply = proxy.post(CHAT.path(true), CHAT.request(true), "Accept-Encoding", "gzip, br");

        assertThat(reply.body()).isEqualTo(answer.text());
        assertThat(reply.headers().firstValue("Content-Encoding")).isEmpty();
        assertThat(proxy.provider.last().header("Accept-Encoding")).isEqualTo("identity");
    }

    @Test
    void aReplyInAnotherCodingIsRefused() {
        proxy.provider.answers(answer.withHeader("Content-Encoding", "br"));

        assertThat(proxy.ask(CHAT, true).statusCode()).isEqualTo(502);
    }

    @Test
    void packedRequestsAreSentOnUnpackedWithinTheLimit() throws IOException {
        proxy.provider.answers(answer);
        byte[] plain = Json.bytes(CHAT.request(true));

        proxy.post(CHAT.path(true), gzip(plain), "Content-Encoding", "gzip");
        proxy.post(CHAT.path(true), Zstd.compress(plain), "Content-Encoding", "zstd");
        var bomb = proxy.post(
                CHAT.path(true), Zstd.compress(new byte[2 * TestProxy.MAX_REQUEST]), "Content-Encoding", "zstd");

        assertThat(proxy.provider.requests()).hasSize(2).allSatisfy(sent -> {
            assertThat(sent.json()).isEqualTo(CHAT.request(true));
            assertThat(sent.header("Content-Encoding")).isNull();
        });
        assertThat(bomb.statusCode()).isEqualTo(413);
    }

    @Test
    void aChunkedRequestAndARouteWithoutToolsPass() throws Exception {
        proxy.provider.answers(Answer.json("{\"data\":[]}"));
        var chunked = HttpRequest.newBuilder(URI.create(proxy.url() + "/v1/embeddings"))
                .expectContinue(true)
                .POST(HttpRequest.BodyPublishers.ofInputStream(
                        () -> new ByteArrayInputStream("{\"model\":\"e\"}".getBytes(UTF_8))))
                .build();

        assertThat(proxy.http
                        .send(chunked, HttpResponse.BodyHandlers.ofString())
                        .body())
                .isEqualTo("{\"data\":[]}");
        assertThat(proxy.get("/v1/models").body()).isEqualTo("{\"data\":[]}");
        assertThat(proxy.provider.requests())
                .extracting(ScriptedProvider.Request::body)
                .containsExactly("{\"model\":\"e\"}", "");
    }
}
