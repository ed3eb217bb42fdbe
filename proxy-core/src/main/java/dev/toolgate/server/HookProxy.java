package dev.toolgate.server;

import static java.util.stream.Collectors.joining;

import dev.toolgate.call.HookClient;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.judge.Judge;
import dev.toolgate.judge.Judges;
import dev.toolgate.judge.Lineage;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Context;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.Queries;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A client's before-tool hook. Every answer is a 200, since clients let the call run on an error. */
final class HookProxy {
    private static final String PREFIX = "/hooks/";
    private static final int DEFAULT_SECONDS = 25;
    /** What is left of a hook's time when an operator's ends, for the record and the answer. */
    private static final int MARGIN_SECONDS = 3;

    private static final int INLINE_BYTES = 32 * 1024;

    private final Judges enforcer;

    HookProxy(Judges enforcer) {
        this.enforcer = enforcer;
    }

    static boolean takes(HttpServerExchange exchange) {
        return exchange.getRequestPath().startsWith(PREFIX);
    }

    /** Whatever went wrong, the call is denied. */
    static void refuse(HttpServerExchange exchange, ClientReply reply, Throwable thrown) {
        Throwable cause =
                thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        boolean misdirected = cause instanceof HookPayload.Misdirected;
        Failure failure =
                misdirected ? Reason.BAD_REQUEST.because(String.valueOf(cause.getMessage())) : Failure.from(thrown);
        String reason = "Toolgate could not judge this call, so it is denied. " + failure.getMessage() + ".";
        HookClient client = misdirected ? null : client(exchange);
        reply.noteFailure(failure.reason());
        reply.answer(StatusCodes.OK, client == null ? HookClient.anyDenial(reason) : client.denial(reason));
    }

    /** Completes, on the request's own thread, once it is answered. */
    CompletableFuture<Void> serve(Incoming in, byte[] body) {
        HookClient client = client(in.exchange());
        if (client == null || !in.exchange().getRequestMethod().equals(Methods.POST))
            throw Reason.UNKNOWN_ROUTE.because("A hook posts to /hooks/ and one of "
                    + HookClient.ALL.stream().map(HookClient::id).collect(joining(", ")));
        int seconds = timeout(in.exchange());
        boolean large = body.length > INLINE_BYTES;
        CompletableFuture<Optional<HookPayload>> read = CompletableFuture.supplyAsync(
                () -> Optional.ofNullable(HookPayload.read(client, body)), large ? enforcer.workers() : Runnable::run);
        return in.onOwnThread(read).thenCompose(payload -> {
            if (payload.isPresent()) return judge(in, client, payload.get(), large, seconds);
            in.reply().answer(StatusCodes.OK, Json.object());
            return CompletableFuture.completedFuture(null);
        });
    }

    private CompletableFuture<Void> judge(
            Incoming in, HookClient client, HookPayload payload, boolean large, int seconds) {
        Caller caller = in.caller();
        var context = new Context(
                in.requestId(),
                in.snapshot().revision(),
                caller.tenant().name(),
                caller.name(),
                caller.agent() != null,
                payload.session(),
                Surface.HOOK,
                client.id(),
                payload.model(),
                payload.model(),
                payload.folder(),
                client.name());
        Judge judge = in.judge(enforcer, context, Lineage.UNTOLD, "");
        judge.askAtMost(Math.max(0, seconds - MARGIN_SECONDS));
        CompletableFuture<Decision> verdict =
                judge.decideAgain(payload.call(), large, () -> in.reply().whenLeft(judge.holds()::abandon));
        if (!verdict.isDone())
            verdict = verdict.copy().orTimeout(seconds * 1000L - Math.min(1000, seconds * 250L), TimeUnit.MILLISECONDS);
        return in.onOwnThread(verdict).handle((decision, failed) -> {
            if (failed != null) {
                judge.holds().abandon();
                throw failed.getCause() instanceof TimeoutException
                        ? Reason.REQUEST_TIMEOUT.because("The hook's " + seconds + " s ran out")
                        : Failure.from(failed);
            }
            // An explicit allow would skip the user's own prompt.
            boolean runs = decision.verdict().letsThrough() && judge.holds().deliver();
            String reason = decision.refusalOf(payload.call().tool());
            in.reply().answer(StatusCodes.OK, runs ? Json.object() : client.denial(reason));
            return null;
        });
    }

    private static @Nullable HookClient client(HttpServerExchange exchange) {
        return HookClient.withId(
                exchange.getRequestPath().substring(PREFIX.length()).replaceFirst("/$", ""));
    }

    private static int timeout(HttpServerExchange exchange) {
        String given = Queries.params(exchange.getQueryString())
                .filter(param -> Queries.name(param).equals("timeout"))
                .findFirst()
                .orElse("timeout=" + DEFAULT_SECONDS);
        if (!given.matches("timeout=[1-9]\\d{0,3}s?"))
            throw Reason.BAD_REQUEST.because(
                    "The hook's ?timeout= must be its own time-out in seconds, from 1 to 9999");
        return Integer.parseInt(given.replaceAll("\\D", ""));
    }
}
