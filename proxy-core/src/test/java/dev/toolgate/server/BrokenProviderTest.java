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

import dev.toolgate.json.Json;
import dev.toolgate.provider.Api;
import dev.toolgate.spi.Outcome;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Providers that misbehave: each ends in a clear error, with no call let out and no connection left open. */
class BrokenProviderTest {
    @RegisterExtension
    static final TestProxy proxy = impatientProxy();

    @BeforeEach
    void aRuleOnArguments() {
        proxy.enforce(house(deny("bash", contains("command", "rm -rf"))));
    }

    private static CompletableFuture<HttpResponse<String>> askLater(boolean stream) {
        return proxy.http.sendAsync(
                proxy.request(PATH, Json.bytes(CHAT.request(stream))), HttpResponse.BodyHandlers.ofString());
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
        try (ServerSocket provider = rawProvider(proxy)) {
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
        try (ServerSocket provider = rawProvider(proxy)) {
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
}
