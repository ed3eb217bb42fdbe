package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.provider.StoredKey;
import dev.toolgate.provider.Upstream;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.spi.Context;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
    private static final String KEY = "tg_0123456789";
    private static final String PATH = Dialects.CHAT.path(false);

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    private final ObjectNode request = Dialects.CHAT.request(false).put("model", "vault:small");

    @BeforeEach
    void anAgentAndAStoredKey() {
        proxy.agents.add(new Agent("builder", Tenant.DEFAULT, false, false, Set.of(Agents.hash(KEY))));
        proxy.upstream("vault", Api.OPENAI, proxy.provider.url(), "stored-secret", "vault-*");
        proxy.provider.answers(Dialects.CHAT.reply(false, "", Call.bash("ls")));
    }

    @Test
    void aKeyNamesTheAgentAndIsSwappedForTheStoredOne() {
        proxy.post(
                PATH + "?key=" + KEY + "&x=1",
                request,
                "Authorization",
                "Bearer " + KEY,
                "X-Agent",
                "other",
                "X-Copy",
                "is " + KEY);

        var sent = proxy.provider.last();
        assertThat(sent.header("Authorization")).isEqualTo("Bearer stored-secret");
        assertThat(sent.headers().values().toString()).doesNotContain(KEY);
        assertThat(sent.target()).isEqualTo(PATH + "?x=1");
        assertThat(sent.json().get("model").asText()).isEqualTo("small");
        assertThat(proxy.events.get(0).context())
                .extracting(Context::agent, Context::verified)
                .containsExactly("builder", true);
    }

    @Test
    void aKeyInItsOwnHeaderLeavesTheClientsCredential() {
        proxy.post(PATH, request, "X-Toolgate-Key", KEY, "Authorization", "Bearer own");

        assertThat(proxy.provider.last().header("Authorization")).isEqualTo("Bearer own");
        assertThat(proxy.provider.last().header("X-Toolgate-Key")).isNull();
    }

    @Test
    void aKeylessCallerNeverSpendsTheStoredKey() {
        proxy.post(PATH, request, "X-Agent", "guest");

        assertThat(proxy.provider.last().header("Authorization")).isNull();
        assertThat(proxy.events.get(0).context())
                .extracting(Context::agent, Context::verified)
                .containsExactly("guest", false);
    }

    @ParameterizedTest
    @CsvSource({
        "Authorization, Bearer tg_wrong, 401",
        "x-api-key, tg_wrong, 401",
        "X-Toolgate-Key, anything, 401",
        "X-Agent, Builder, 401",
        "X-Forwarded-For, 192.0.2.1, 401",
        "Forwarded, for=192.0.2.1, 401",
        "Origin, https://page.example, 403"
    })
    void someCallersAreTurnedAway(String header, String value, int status) {
        assertThat(proxy.post(PATH, request, header, value).statusCode()).isEqualTo(status);
        assertThat(proxy.provider.requests()).isEmpty();
    }

    @Test
    void aReverseProxyThatAddsNoHeaderIsKnownByItsProtocol() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), proxy.server.port())) {
            socket.getOutputStream().write("GET /v1/models HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n".getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(" 401 ");
        }
    }

    @Test
    void theMostSpecificUpstreamTakesAModelAndPoliciesSeeItsAlias() {
        proxy.upstreams.add(new Upstream(
                "named",
                Api.OPENAI,
                new StoredKey(URI.create(proxy.provider.url() + "/other/"), null, Auth.BEARER, Map.of()),
                TextPattern.glob("none"),
                Map.of("fast", "tiny-2")));

        Stream.of("vault-1", "else", "fast").forEach(model -> proxy.post(PATH, request.put("model", model)));

        assertThat(proxy.events)
                .extracting(event -> event.context().route())
                .containsExactly("vault", "openai", "named");
        assertThat(proxy.provider.last().target()).isEqualTo("/other/chat/completions");
        assertThat(proxy.events.get(2).context().scope(false).models()).contains("fast", "tiny-2", "named:tiny-2");
    }

    @Test
    void aConversationIsKnownByItsOpeningWhateverFollows() {
        proxy.post(PATH, request);
        ObjectNode later = request.deepCopy();
        ((ObjectNode) later.at("/messages/0"))
                .putArray("content")
                .add(Dialect.json("{'type':'text','text':%s,'cache_control':{}}", Dialect.PROMPT));
        later.withArray("messages").add(Dialect.json("{'role':'user','content':'More.'}"));
        proxy.post(PATH, later);
        proxy.post(PATH, request.toString().replace(Dialect.PROMPT, "Other."));
        proxy.post(PATH, request, "X-Session-Id", "s-1");

        List<String> ids = proxy.events.stream()
                .map(event -> event.context().conversation())
                .toList();
        assertThat(ids.get(1)).isEqualTo(ids.get(0)).isNotEqualTo(ids.get(2));
        assertThat(ids.get(3)).isEqualTo("s-1");
    }
}
