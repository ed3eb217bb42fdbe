package dev.toolgate.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.enforce.Enforcer;
import dev.toolgate.enforce.Judge;
import dev.toolgate.enforce.Turn;
import dev.toolgate.event.Context;
import dev.toolgate.failure.Reason;
import dev.toolgate.policy.Surface;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Upstream;
import dev.toolgate.snapshot.Upstreams;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Relay;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import dev.toolgate.verifier.Subject;
import dev.toolgate.verifier.Verifier;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A request for a model: routes it, strips its definitions and sends it on its turn. */
final class ModelProxy {
    private static final HttpString STRIPPED = new HttpString("X-Toolgate-Stripped");
    private static final List<String> XML_CLIENTS = List.of("cline", "roo-code", "roocode", "kilo");
    private static final int LONGEST_MODEL = 1000;
    private static final int LONGEST_HEADER = 4000;

    private final ProxySettings settings;
    private final Enforcer enforcer;
    private final UpstreamClient client;
    private final Verifier verifier;

    ModelProxy(ProxySettings settings, Enforcer enforcer, Verifier verifier, UpstreamClient client) {
        this.verifier = verifier;
        this.settings = settings;
        this.enforcer = enforcer;
        this.client = client;
    }

    /** Completes, on the request's own thread, once the request is on its way. */
    CompletableFuture<Void> serve(Incoming in, Route route, byte[] bytes) {
        RequestBody body = in.exchange().getRequestMethod().equals(Methods.POST) && route.kind() != Route.Kind.FETCH
                ? new RequestBody(bytes)
                : null;
        Upstreams.Target target = target(in.snapshot(), route, body);
        Caller caller = in.caller();
        String conversation = route.kind() == Route.Kind.PASS
                ? ""
                : Conversations.of(in.exchange().getRequestHeaders(), route.format(), body);
        Context context =
                in.context(conversation, Surface.LLM, target.upstream().name(), target.model(), target.providerModel());
        Judge judge = in.judge(enforcer, context);
        CompletableFuture<List<String>> stripped = body == null || route.kind() == Route.Kind.PASS
                ? CompletableFuture.completedFuture(List.of())
                : judge.strip(route.format(), body);
        if (!stripped.isDone())
            stripped =
                    stripped.whenCompleteAsync((names, failed) -> {}, in.reply().thread());
        return stripped.thenAccept(names -> {
            if (!names.isEmpty()) in.reply().headers().put(STRIPPED, headerValue(names));
            Sender first = client.on(in.reply().thread());
            if (body != null && route.kind() == Route.Kind.GENERATE) {
                VerifierSetup setup = caller.tenant().verifier();
                first = verifier.intercept(
                        new Subject(context, setup, in.snapshot().upstreams(), route.format(), body, caller.observe()),
                        in.reply().thread());
                route.format().repair(body);
                verifier.addNote(context, setup, route.format(), body);
            }
            send(in, route, judge, first, outbound(in, route, target, body));
        });
    }

    private void send(Incoming in, Route route, Judge judge, Sender first, Outbound request) {
        Sender sender = client.on(in.reply().thread());
        if (route.kind() == Route.Kind.PASS || route.kind() == Route.Kind.COUNT) {
            Relay.start(in.reply(), in.refuse()::accept, sender, request);
            return;
        }
        ReplyReader reader = route.format().reader();
        if (writesXml(in)) reader.readXml();
        new Turn(route.format(), reader, judge, in.reply(), sender, request, settings.keepAlive()).start(first);
    }

    private static boolean writesXml(Incoming in) {
        Agent agent = in.caller().agent();
        String names = (in.caller().name() + " "
                        + in.exchange().getRequestHeaders().getFirst(Headers.USER_AGENT))
                .toLowerCase(Locale.ROOT);
        for (String client : XML_CLIENTS) {
            if (names.contains(client)) return true;
        }
        return agent != null && agent.xmlCalls();
    }

    private static Upstreams.Target target(Snapshot snapshot, Route route, @Nullable RequestBody body) {
        boolean inBody = route.model().isEmpty() && body != null;
        String model = inBody ? requireNonNull(body).get("model").asText("") : route.model();
        if (model.length() > LONGEST_MODEL)
            throw Reason.BAD_REQUEST.because("The model's name is over " + LONGEST_MODEL + " characters");
        Upstreams.Target target = snapshot.upstreams().route(route.api(), model);
        String api = route.api().name().toLowerCase(Locale.ROOT);
        if (target == null) throw Reason.BAD_REQUEST.because("No " + api + " upstream takes the model '" + model + "'");
        if (target.upstream().api() != route.api()) {
            throw Reason.BAD_REQUEST.because("Upstream '" + target.upstream().name()
                    + "' does not speak this route's API (" + api + "), and formats are not translated");
        }
        if (inBody && !target.providerModel().equals(model))
            requireNonNull(body).set("model", TextNode.valueOf(target.providerModel()));
        return target;
    }

    private static Outbound outbound(Incoming in, Route route, Upstreams.Target target, @Nullable RequestBody body) {
        // LiteLLM's clients name their guardrails here, and providers refuse the field.
        if (body != null) body.remove("guardrails");

        Upstream upstream = target.upstream();
        return new Outbound(
                "Upstream '" + upstream.name() + "'",
                upstream.baseUrl(),
                in.exchange().getRequestMethod(),
                route.pathAt(target) + Credentials.query(in.exchange()),
                Credentials.headers(in.exchange(), in.caller(), upstream),
                body == null ? new byte[0] : body.toBytes(),
                true);
    }

    /** Names are the client's own text, so anything unusual in one is percent-encoded. A long list is cut. */
    private static String headerValue(List<String> names) {
        String all = names.stream()
                .map(name -> URLEncoder.encode(name, UTF_8).replace("+", "%20"))
                .collect(joining(", "));
        return all.length() <= LONGEST_HEADER ? all : all.substring(0, LONGEST_HEADER) + "...";
    }
}
