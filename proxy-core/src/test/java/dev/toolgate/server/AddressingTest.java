package dev.toolgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.json.Json;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.provider.StoredKey;
import dev.toolgate.provider.Upstream;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How an upstream is addressed, and which credential goes where. */
class AddressingTest {
    private static final String KEY = "tg_addressing";

    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    @AutoClose
    private final ScriptedProvider second = new ScriptedProvider();

    private void addSecond(Api api, String path, Auth auth) {
        proxy.agents.add(new Agent("dev", Tenant.DEFAULT, false, false, Set.of(Agents.hash(KEY))));
        proxy.upstreams.add(new Upstream(
                "second",
                api,
                new StoredKey(URI.create(second.url() + path), "stored", auth, Map.of("X-Gateway", "token")),
                TextPattern.glob("far-*"),
                Map.of("quick", "far-1")));
    }

    private static Answer listing(String... ids) {
        return Answer.json(Dialect.json(
                        "{'data':%s}",
                        Stream.of(ids).map(id -> Map.of("id", id)).toList())
                .toString());
    }

    @Test
    void theStoredKeyHeadersAndQueryGoAsTheUpstreamSays() {
        addSecond(Api.ANTHROPIC, "/gate?api-version=2", Auth.BEARER);
        second.answers(Dialects.ANTHROPIC.reply(false, "Fine."));
        var request = Dialects.ANTHROPIC.request(false).put("model", "quick");

        proxy.post("/v1/messages?beta=true&api-version=1", request, "x-api-key", KEY);
        assertThat(second.last().target()).isEqualTo("/gate/v1/messages?api-version=2&beta=true");
        assertThat(Stream.of("Authorization", "x-api-key", "X-Gateway").map(second.last()::header))
                .containsExactly("Bearer stored", null, "token");

        proxy.post("/v1/messages", request, "x-api-key", "own");
        assertThat(Stream.of("Authorization", "x-api-key", "X-Gateway").map(second.last()::header))
                .containsExactly(null, "own", null);
    }

    @Test
    void theListHasEachUpstreamsModelsUnderNamesThatLeadThere() {
        addSecond(Api.OPENAI, "/v1", Auth.BEARER);
        proxy.provider.answers(listing("near"));
        second.answers(listing("far-1", "near"));

        assertThat(Json.tryRead(proxy.get("/v1/models", "Authorization", "Bearer " + KEY)
                                .body())
                        .findValuesAsText("id"))
                .containsExactly("near", "far-1", "second:near", "quick");
        assertThat(second.last().header("Authorization")).isEqualTo("Bearer stored");
    }

    @Test
    void aClientsOwnKeyIsListedWithOneUpstreamAndOneThatFailsIsLeftOut() {
        addSecond(Api.OPENAI, "/v1", Auth.BEARER);
        proxy.provider.answers(listing("near"));

        assertThat(Json.tryRead(proxy.get("/v1/models", "Authorization", "Bearer own")
                                .body())
                        .findValuesAsText("id"))
                .containsExactly("near", "quick");
        assertThat(second.last().header("Authorization")).isNull();
        assertThat(proxy.provider.last().header("Authorization")).isEqualTo("Bearer own");
    }

    @Test
    void oneModelAndCodexsOwnRoutesGoToTheModelsUpstream() {
        addSecond(Api.OPENAI, "/v1", Auth.BEARER);

        proxy.get("/v1/models/quick");
        proxy.post("/v1/alpha/search", "{\"model\":\"far-1\"}");
        proxy.post("/images/generations", "{\"model\":\"far-1\"}");

        assertThat(second.requests())
                .map(ScriptedProvider.Request::target)
                .containsExactly("/v1/models/far-1", "/v1/alpha/search", "/v1/images/generations");
    }
}
