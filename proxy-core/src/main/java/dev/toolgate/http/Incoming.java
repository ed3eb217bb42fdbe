package dev.toolgate.http;

import dev.toolgate.enforce.Enforcer;
import dev.toolgate.enforce.Judge;
import dev.toolgate.event.Context;
import dev.toolgate.policy.Surface;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.transport.ClientReply;
import io.undertow.server.HttpServerExchange;
import java.util.function.Consumer;

/** A request whose caller is known. {@code refuse} answers it with an error in its route's shape. */
record Incoming(
        HttpServerExchange exchange,
        ClientReply reply,
        String requestId,
        Snapshot snapshot,
        Caller caller,
        Consumer<Throwable> refuse) {
    Context context(String conversation, Surface surface, String route, String model, String providerModel) {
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
                providerModel);
    }

    Judge judge(Enforcer enforcer, Context context) {
        return enforcer.judge(context, caller.tenant().evaluator(), caller.observe(), reply::runAfterLook);
    }
}
