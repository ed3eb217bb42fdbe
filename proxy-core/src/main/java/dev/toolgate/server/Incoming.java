package dev.toolgate.server;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.call.KnownClient;
import dev.toolgate.judge.Judge;
import dev.toolgate.judge.Judges;
import dev.toolgate.judge.Lineage;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Surface;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.spi.Context;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Queries;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A request whose caller is known. {@code refuse} answers it with an error in its route's shape. */
record Incoming(
        HttpServerExchange exchange,
        ClientReply reply,
        String requestId,
        Snapshot snapshot,
        Caller caller,
        Consumer<Throwable> refuse) {
    Context context(
            String conversation, Surface surface, String route, String model, String providerModel, String folder) {
        return new Context(
                requestId,
                snapshot.revision(),
                caller.tenant().name(),
                caller.name(),
                caller.agent() != null,
                conversation,
                surface,
                route,
                model,
                providerModel,
                folder,
                KnownClient.named(
                        requireNonNullElse(exchange.getRequestHeaders().getFirst(Headers.USER_AGENT), "")));
    }

    /** @param alsoModel another name on which policies are tried, or "" */
    Judge judge(Judges enforcer, Context context, Lineage lineage, String alsoModel) {
        Scope scope = context.scope(caller.observe());
        if (!alsoModel.isEmpty() && !scope.models().contains(alsoModel)) {
            List<String> names = new ArrayList<>(scope.models());
            names.addAll(Upstreams.names(context.route(), alsoModel, alsoModel));
            scope = context.surface().scope(context.agent(), names, "", caller.observe());
        }
        return enforcer.judge(context, scope, lineage, caller.tenant().evaluator(), reply::runAfterLook);
    }

    /** The client's request, for this upstream. */
    Outbound to(Upstream upstream, String path, byte[] body) {
        HeaderMap headers = Credentials.withoutKeys(exchange);
        if (upstream.api() == Api.BEDROCK)
            Credentials.dropSignature(
                    headers, caller.agent() != null && upstream.access().hasCredential());
        return upstream.request(
                exchange.getRequestMethod(), path + Queries.join(null, Credentials.query(exchange)), headers, body);
    }

    /** The way to this upstream, with what the caller may spend there. */
    Sender sender(Upstream upstream, UpstreamClient client) {
        return upstream.sender(client.on(reply.thread()), reply.thread(), Credentials.grant(exchange, caller));
    }

    <T> CompletableFuture<T> onOwnThread(CompletableFuture<T> stage) {
        return stage.isDone() ? stage : stage.whenCompleteAsync((done, failed) -> {}, reply.thread());
    }
}
