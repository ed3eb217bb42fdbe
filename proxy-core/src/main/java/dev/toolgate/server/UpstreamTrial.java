package dev.toolgate.server;

import dev.toolgate.failure.Failure;
import dev.toolgate.provider.Access;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Upstream;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.UpstreamClient;
import dev.toolgate.verifier.ProviderError;
import dev.toolgate.wire.anthropic.AnthropicQuestion;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/**
 * What a provider answered to a request for a list, which spends no tokens.
 *
 * @param status null if it gave no answer
 * @param answer the start of its own words, without secrets; or else why there are none
 */
public record UpstreamTrial(
        String request, boolean ok, @Nullable Integer status, String answer) {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final int MAX_BYTES = 16 << 20;

    static CompletableFuture<UpstreamTrial> of(Upstream upstream, UpstreamClient client, XnioIoThread thread) {
        String target =
                switch (upstream.api()) {
                    case OPENAI -> "/models";
                    case ANTHROPIC -> "/v1/models?limit=1";
                    case GEMINI -> "/v1beta/models?pageSize=1";
                    case AZURE -> "/openai/v1/models";
                    case VERTEX -> "/v1beta1/publishers/google/models?pageSize=1";
                    // The models' own host lists nothing else.
                    case BEDROCK -> "/async-invoke?maxResults=1";
                };
        HeaderMap headers = new HeaderMap();
        if (upstream.api() == Api.ANTHROPIC)
            AnthropicQuestion.HEADERS.forEach((name, value) -> headers.put(new HttpString(name), value));
        Outbound request = upstream.request(Methods.GET, target, headers, new byte[0]);
        return CompletableFuture.completedFuture(request)
                .thenComposeAsync(
                        asked -> Capture.start(
                                        upstream.sender(client.on(thread), thread, Access.Grant.ALL), asked, MAX_BYTES)
                                .within(thread, PATIENCE, PATIENCE)
                                .reply(),
                        thread)
                .handle((reply, failed) -> failed != null
                        ? new UpstreamTrial(
                                "GET " + target,
                                false,
                                null,
                                Failure.from(failed).getMessage())
                        : new UpstreamTrial(
                                "GET " + target,
                                reply.status() / 100 == 2,
                                reply.status(),
                                ProviderError.quoted(request, upstream.access().secrets(), reply)));
    }
}
