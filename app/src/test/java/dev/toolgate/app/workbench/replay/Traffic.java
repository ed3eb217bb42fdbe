package dev.toolgate.app.workbench.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.UUID;

/** One agent of its own, whose calls go through the real proxy. */
public final class Traffic implements AutoCloseable {
    public final String agent = "coder-" + UUID.randomUUID().toString().substring(0, 8);

    private final RunningToolgate toolgate = RunningToolgate.get();
    private final ScriptedProvider provider = new ScriptedProvider();
    private int sent;

    public void configure(String policies) {
        toolgate.configure("upstreams: [{name: replayed, base_url: '%s/v1', models: none}]\npolicies: %s"
                .formatted(provider.url(), policies));
    }

    /** Has the model make these calls, waits until they are recorded, and gives the agent's reply. */
    public String calls(Call... calls) {
        provider.answers(Dialects.CHAT.reply(false, "On it.", calls));
        String request = Dialects.CHAT
                .request(false, "bash")
                .put("model", "replayed:" + Dialect.MODEL)
                .toString();
        var reply =
                RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + Dialects.CHAT.path(false)))
                        .header("Content-Type", "application/json")
                        .header("X-Agent", agent)
                        .POST(HttpRequest.BodyPublishers.ofString(request)));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        int least = sent + calls.length;
        // A policy that asks the model again records each attempt.
        sent = await().until(
                        () -> toolgate.apiGet("/api/events?limit=1000&agent=" + agent)
                                .json()
                                .path("data")
                                .size(),
                        size -> size >= least);
        return reply.body();
    }

    @Override
    public void close() {
        provider.close();
        toolgate.configure("policies: []");
    }
}
