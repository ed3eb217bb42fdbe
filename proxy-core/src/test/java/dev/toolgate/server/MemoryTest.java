package dev.toolgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Dialects;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MemoryTest {
    @RegisterExtension
    static final TestProxy proxy = new TestProxy();

    @Test
    void largeRequestsBeyondTheBudgetAreToldToComeBackWhileSmallOnesAreServed() {
        CompletableFuture<Void> answered = new CompletableFuture<>();
        Answer fine = Dialects.CHAT.reply(false, "Fine.");
        proxy.provider.script(request -> request.body().length() < 1000
                ? fine
                : answered.thenApply(go -> fine).join());
        byte[] large =
                Json.bytes(Dialects.CHAT.request(false).put("padding", "x".repeat(TestProxy.MAX_REQUEST - 1000)));
        var open = Stream.generate(() -> proxy.http.sendAsync(
                        proxy.request("/v1/chat/completions", large), HttpResponse.BodyHandlers.ofString()))
                .limit(3)
                .toList();
        await().until(() -> proxy.provider.requests().size() == 3);

        var refused = proxy.post("/v1/chat/completions", large);

        assertThat(refused.statusCode()).isEqualTo(503);
        assertThat(refused.headers().firstValue("Retry-After")).isPresent();
        assertThat(proxy.ask(Dialects.CHAT, false).body()).contains("Fine.");
        answered.complete(null);
        assertThat(open).allMatch(reply -> reply.join().statusCode() == 200);
        assertThat(proxy.post("/v1/chat/completions", large).statusCode()).isEqualTo(200);
    }
}
