package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.KnownClient;
import dev.toolgate.failure.Reason;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.judge.Judge;
import dev.toolgate.judge.Judges;
import dev.toolgate.policy.Surface;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.reply.ThinkingRemedies;
import dev.toolgate.reply.Turn;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedState;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Relay;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import dev.toolgate.verifier.Verifier;
import dev.toolgate.verifier.VerifierInput;
import dev.toolgate.wire.Continuation;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.anthropic.AnthropicFormat;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A request for a model: routes it, strips its definitions and sends it on its turn. */
final class ModelProxy {
    private static final HttpString STRIPPED = new HttpString("X-Toolgate-Stripped");

    private static final int LONGEST_MODEL = 1000;
    private static final int LONGEST_HEADER = 4000;

    private final ProxySettings settings;
    private final Judges enforcer;
    private final UpstreamClient client;
    private final Verifier verifier;
    private final SharedState state;
    private final HistoryMasks masks;
    private final Openings openings = new Openings();
    private final ThinkingRemedies thinking = new ThinkingRemedies();

    ModelProxy(ProxySettings settings, Judges enforcer, Verifier verifier, UpstreamClient client, SharedState state) {
        this.verifier = verifier;
        this.settings = settings;
        this.enforcer = enforcer;
        this.client = client;
        this.state = state;
        this.masks = new HistoryMasks(enforcer.workers());
    }

    /** Completes, on the request's own thread, once the request is on its way. */
    CompletableFuture<Void> serve(Incoming in, Route route, byte[] bytes) {
        if (route.kind() == Route.Kind.LIST) return ModelList.serve(in, route, client);
        if (!route.stored().isEmpty())
            return in.onOwnThread(StoredChain.at(state, in.caller(), route.stored()))
                    .thenCompose(chain -> serve(in, route, null, chain));
        RequestBody body = in.exchange().getRequestMethod().equals(Methods.POST) ? new RequestBody(bytes) : null;
        Continuation link = body == null || route.kind() == Route.Kind.PASS
                ? Continuation.NONE
                : route.format().dialogue().continuation(body);
        return in.onOwnThread(StoredChain.follow(state, in.caller(), link))
                .thenCompose(chain -> serve(in, route, body, chain));
    }

    private CompletableFuture<Void> serve(Incoming in, Route route, @Nullable RequestBody body, StoredChain chain) {
        Upstreams.Target target = target(in, route, body, chain.origin());
        String named = route.kind() == Route.Kind.PASS
                ? ""
                : Conversations.named(in.exchange().getRequestHeaders());
        String conversation =
                named != null ? named : chain.conversation(route.format().dialogue(), body);
        Context context = in.context(
                conversation,
                Surface.LLM,
                target.upstream().name(),
                target.model(),
                target.providerModel(),
                route.kind() == Route.Kind.PASS
                        ? ""
                        : chain.folder(route.format().dialogue(), body));
        boolean underWay = chain.isUnderWay(route.format().dialogue(), body);
        Judge judge = in.judge(
                enforcer,
                context,
                Conversations.lineage(in.exchange().getRequestHeaders(), conversation, underWay),
                route.api().isCloud() && !route.model().isEmpty() && body != null ? modelIn(body) : "");
        if (route.format().equals(Routes.INVOKE) && body != null && !body.has("anthropic_version")) {
            if (judge.couldStop() || !judge.masks().isEmpty())
                throw Reason.BAD_REQUEST.because(
                        "Toolgate can judge Bedrock's Invoke only for Anthropic's models, and a policy applies to this one. Use Converse");
            Relay.start(
                    in.reply(),
                    in.refuse()::accept,
                    in.sender(target.upstream(), client),
                    outbound(in, route, target, body));
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<List<String>> stripped = body == null || route.kind() == Route.Kind.PASS
                ? CompletableFuture.completedFuture(List.of())
                : in.onOwnThread(mask(in, route, body, judge, context)).thenCompose(masked -> {
                    if (masked > 0 && route.kind() == Route.Kind.GENERATE) judge.note(TurnNote.ofMasked(masked));
                    return judge.stripper().strip(route.format(), body);
                });
        if (route.kind() == Route.Kind.GENERATE)
            stripped = stripped.thenCombine(
                    verifier.counted(context, in.caller().tenant().verifier()), (names, count) -> names);
        return in.onOwnThread(stripped).thenAccept(names -> {
            if (!names.isEmpty()) in.reply().headers().put(STRIPPED, headerValue(names));
            Sender provider = in.sender(target.upstream(), client);
            if (body != null && route.format() instanceof AnthropicFormat)
                provider = thinking.before(provider, context, names);
            if (body != null && route.kind() != Route.Kind.PASS) {
                route.format().repair(body);
                chain.resume(route.format().dialogue(), body);
            }
            if (route.kind() == Route.Kind.PASS || route.kind() == Route.Kind.COUNT) {
                Relay.start(in.reply(), in.refuse()::accept, provider, outbound(in, route, target, body));
                return;
            }
            Sender first = provider;
            boolean noted = false;
            if (body != null) {
                Caller caller = in.caller();
                VerifierSetup setup = caller.tenant().verifier();
                first = verifier.intercept(
                        new VerifierInput(
                                context, setup, in.snapshot().upstreams(), route.format(), body, caller.observe()),
                        provider,
                        in.reply().thread());
                noted = verifier.addNote(context, setup, route.format(), body);
            }
            ReplyReader reader = route.format().reader();
            boolean xml = writesXml(in, judge.stripper().declaresTools());
            if (xml) reader.readXml();
            // A known client's request without tools is its own errand, such as for a title.
            if (body != null
                    && !underWay
                    && (xml
                            || judge.stripper().declaresTools()
                            || context.client().isEmpty())) {
                String opening = openings.once(context, route.format().dialogue(), body);
                if (!opening.isEmpty()) judge.note(new TurnNote(opening, 0, 0, 0));
            }
            chain.listenTo(reader, context);
            Outbound request = outbound(in, route, target, body);
            new Turn(
                            route.format(),
                            reader,
                            judge,
                            in.reply(),
                            provider,
                            noted ? request.amendedTo(request.body()) : request,
                            settings.keepAlive())
                    .start(first);
        });
    }

    private CompletableFuture<Integer> mask(Incoming in, Route route, RequestBody body, Judge judge, Context context) {
        Set<SensitiveKind> kinds = judge.masks();
        if (kinds.isEmpty()) return CompletableFuture.completedFuture(0);
        boolean xml = writesXml(in, !route.format().declarations(body).isEmpty());
        return masks.apply(context, kinds, xml, route.format().dialogue(), body);
    }

    /** These clients write calls as XML only where they declare no tools. Otherwise XML in their text is just text. */
    private static boolean writesXml(Incoming in, boolean declaresTools) {
        Agent agent = in.caller().agent();
        if (agent != null && agent.xmlCalls()) return true;
        return !declaresTools
                && KnownClient.mayWriteXml(in.caller().name() + " "
                        + in.exchange().getRequestHeaders().getFirst(Headers.USER_AGENT));
    }

    private static Upstreams.Target target(
            Incoming in, Route route, @Nullable RequestBody body, StoredChain.@Nullable Origin origin) {
        Upstreams upstreams = in.snapshot().upstreams();
        boolean inBody = route.model().isEmpty() && body != null;
        String model = inBody ? modelIn(requireNonNull(body)) : bounded(route.model());
        if (model.isEmpty() && origin != null) {
            Upstreams.Target made = upstreams.named(origin.upstream() + ":");
            if (made == null || made.upstream().api() != route.api())
                throw Reason.UNKNOWN_RESPONSE.because("This response was made at the upstream '" + origin.upstream()
                        + "', which Toolgate no longer has");
            return new Upstreams.Target(made.upstream(), origin.model(), origin.providerModel());
        }
        if (!route.stored().isEmpty()) return onlyTarget(in, route);
        Upstreams.Target target = upstreams.route(route.api(), model);
        String api = route.api().name().toLowerCase(Locale.ROOT);
        if (target == null)
            throw Reason.BAD_REQUEST.because(
                    "No " + api + " upstream takes the model '" + model + "'. Add one in Toolgate, under Settings");
        if (target.upstream().api() != route.api()) {
            throw Reason.BAD_REQUEST.because("Upstream '" + target.upstream().name()
                    + "' does not speak this route's API (" + api + "), and formats are not translated");
        }
        if (inBody && !target.providerModel().equals(model))
            requireNonNull(body).set("model", TextNode.valueOf(target.providerModel()));
        return target;
    }

    private static String modelIn(RequestBody body) {
        return bounded(body.get("model").asText(""));
    }

    private static String bounded(String model) {
        if (model.length() > LONGEST_MODEL)
            throw Reason.BAD_REQUEST.because("The model's name is over " + LONGEST_MODEL + " characters");
        return model;
    }

    /** For a stored response that is not known. A guess could give a key to the wrong provider, or miss a model's policy. */
    private static Upstreams.Target onlyTarget(Incoming in, Route route) {
        List<Upstream> possible = in.snapshot().upstreams().speaking(route.api());
        if (possible.size() == 1
                && !in.caller().tenant().evaluator().dependsOnModel(in.caller().name()))
            return Upstreams.target(possible.get(0), "");
        throw Reason.UNKNOWN_RESPONSE.because(
                "Toolgate has no record of the response '" + route.stored() + "', so it cannot tell "
                        + (possible.size() == 1 ? "which model's policies apply to it" : "which upstream holds it"));
    }

    private static Outbound outbound(Incoming in, Route route, Upstreams.Target target, @Nullable RequestBody body) {
        // LiteLLM's clients name their guardrails here, and providers refuse the field.
        if (body != null) body.remove("guardrails");

        return in.to(
                target.upstream(), route.pathFor(target.providerModel()), body == null ? new byte[0] : body.toBytes());
    }

    /** Names are the client's own text, so anything unusual in one is percent-encoded. A long list is cut. */
    private static String headerValue(List<String> names) {
        String all = names.stream()
                .map(name -> URLEncoder.encode(name, UTF_8).replace("+", "%20"))
                .collect(joining(", "));
        return all.length() <= LONGEST_HEADER ? all : all.substring(0, LONGEST_HEADER) + "...";
    }
}
