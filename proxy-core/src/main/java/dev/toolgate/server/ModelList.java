package dev.toolgate.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.provider.Access;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Queries;
import dev.toolgate.transport.Relay;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import dev.toolgate.wire.anthropic.AnthropicQuestion;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.xnio.XnioIoThread;

/**
 * Lists the models of every upstream of an API that answers, and the aliases, each under a name that leads to it. A
 * client's own key is meant for one provider, so it goes only to the upstream that takes any model.
 */
final class ModelList {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int MAX_BYTES = 16 << 20;
    private static final Set<String> CURSORS = Set.of("after_id", "before_id", "pageToken");

    private final Upstreams upstreams;
    private final Api api;
    private final String listKey;
    private final String nameKey;
    private final String prefix;
    private final Map<String, ObjectNode> models = new LinkedHashMap<>();

    private ModelList(Upstreams upstreams, Api api) {
        this.upstreams = upstreams;
        this.api = api;
        this.listKey = api == Api.GEMINI ? "models" : "data";
        this.nameKey = api == Api.GEMINI ? "name" : "id";
        this.prefix = api == Api.GEMINI ? "models/" : "";
    }

    static CompletableFuture<Void> serve(Incoming in, Route route, UpstreamClient client) {
        Upstreams upstreams = in.snapshot().upstreams();
        List<Upstream> all = upstreams.speaking(route.api());
        if (all.isEmpty()) throw Reason.BAD_REQUEST.because("No upstream speaks this route's API");
        Upstreams.Target any = upstreams.route(route.api(), "");
        Upstream main = any != null ? any.upstream() : all.size() == 1 ? all.get(0) : null;
        boolean laterPage = Queries.params(in.exchange().getQueryString())
                .map(Queries::name)
                .anyMatch(CURSORS::contains);
        if (main != null && (laterPage || (all.size() == 1 && main.aliases().isEmpty() && any != null))) {
            Relay.start(
                    in.reply(),
                    in.refuse()::accept,
                    in.sender(main, client),
                    in.to(main, route.pathFor(""), new byte[0]));
            return CompletableFuture.completedFuture(null);
        }
        Map<Upstream, CompletableFuture<Capture.Reply>> asked = new LinkedHashMap<>();
        for (Upstream upstream :
                Stream.concat(Stream.ofNullable(main), all.stream()).distinct().toList()) {
            boolean own = upstream.equals(main);
            XnioIoThread thread = in.reply().thread();
            Outbound request = own ? in.to(upstream, route.pathFor(""), new byte[0]) : aside(route, upstream);
            Sender sender = own
                    ? in.sender(upstream, client)
                    : upstream.sender(
                            client.on(thread),
                            thread,
                            in.caller().agent() == null ? Access.Grant.NOTHING : Access.Grant.ALL);
            asked.put(
                    upstream,
                    Capture.start(sender, request, MAX_BYTES)
                            .within(thread, PATIENCE, PATIENCE)
                            .reply());
        }
        return CompletableFuture.allOf(asked.values().toArray(CompletableFuture<?>[]::new))
                .handle((done, failed) -> asked)
                .thenAccept(replies -> new ModelList(upstreams, route.api()).answer(in.reply(), replies));
    }

    /** With nothing of the client's. */
    private static Outbound aside(Route route, Upstream upstream) {
        HeaderMap headers = new HeaderMap();
        if (route.api() == Api.ANTHROPIC)
            AnthropicQuestion.HEADERS.forEach((name, value) -> headers.put(new HttpString(name), value));
        String wholeList =
                switch (route.api()) {
                    case ANTHROPIC -> "limit=1000";
                    case GEMINI -> "pageSize=1000";
                    default -> "";
                };
        return upstream.request(Methods.GET, route.pathFor("") + Queries.join(null, wholeList), headers, new byte[0]);
    }

    private void answer(ClientReply client, Map<Upstream, CompletableFuture<Capture.Reply>> replies) {
        ObjectNode envelope = null;
        for (var each : replies.entrySet()) {
            Capture.Reply reply = each.getValue().isCompletedExceptionally()
                    ? null
                    : each.getValue().join();
            JsonNode json = reply == null || reply.status() != 200
                    ? null
                    : Json.tryRead(reply.body().toByteArray());
            if (json instanceof ObjectNode list && list.path(listKey).isArray()) {
                Json.objects(list.get(listKey)).forEach(model -> add(each.getKey(), model));
                if (envelope == null) envelope = list;
            } else if (json != null && envelope == null) {
                break; // A list in another shape, as Codex asks for, is passed on as it is.
            }
        }
        if (envelope == null) {
            Capture.Reply first = replies.values().iterator().next().join();
            client.copyHead(first.status(), first.headers());
            client.finish(first.body().toByteArray());
            return;
        }
        for (Upstream upstream : replies.keySet())
            upstream.aliases().forEach((alias, model) -> add(upstream, alias(upstream, alias, model)));
        envelope.putArray(listKey).addAll(models.values());
        client.answer(200, envelope);
    }

    private void add(Upstream upstream, ObjectNode model) {
        String name = nameAt(
                upstream,
                Json.text(model, nameKey)
                        .substring(Json.text(model, nameKey).startsWith(prefix) ? prefix.length() : 0));
        models.putIfAbsent(name, model.put(nameKey, prefix + name));
    }

    private String nameAt(Upstream upstream, String model) {
        Upstreams.Target target = upstreams.route(api, model);
        return target != null && target.upstream().equals(upstream) ? model : upstream.name() + ":" + model;
    }

    /** The provider's entry for the model, or the least that the API's SDKs read. */
    private ObjectNode alias(Upstream upstream, String alias, String model) {
        ObjectNode listed = models.get(nameAt(upstream, model));
        ObjectNode entry = listed != null
                ? listed.deepCopy()
                : switch (api) {
                    case ANTHROPIC ->
                        Json.object()
                                .put("type", "model")
                                .put("display_name", alias)
                                .put("created_at", Instant.EPOCH.toString());
                    case GEMINI -> Json.object().put("displayName", alias);
                    default ->
                        Json.object().put("object", "model").put("created", 0).put("owned_by", upstream.name());
                };
        return entry.put(nameKey, prefix + alias);
    }
}
