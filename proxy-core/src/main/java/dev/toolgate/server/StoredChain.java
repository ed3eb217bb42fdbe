package dev.toolgate.server;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.json.Json;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedState;
import dev.toolgate.wire.Continuation;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.StoredReply;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One request's place among the replies that its provider keeps: where they were made, which conversation they are, and
 * what results they still wait for.
 */
final class StoredChain implements StoredReply {
    private static final int LONGEST_ID = 500;
    private static final String ORIGIN = "origin";
    private static final String FOLDER = "folder";
    private static final String OWED = "owed/";
    /** The id of the retry that took a reply's place, since a stream's client may know only the first. */
    private static final String NEXT = "next";
    /** How many results a reply was owed when it ended. */
    private static final String ENDED = "ended";
    /** Of an opening: the first reply of the chain that goes by its name. */
    private static final String ROOT = "root";

    /** Where a stored reply was made. */
    record Origin(String upstream, String model, String providerModel) {}

    private final SharedState state;
    private final Caller caller;
    private final Continuation link;
    private final List<SharedState.Entry> attempts = new ArrayList<>(0);
    private SharedState.@Nullable Entry previous;
    private SharedState.@Nullable Entry kept;
    private SharedState.@Nullable Entry reply;
    private String previousId;
    private String conversation = "";
    private boolean opens;
    private @Nullable Context context;
    private List<SharedState.Value> paying = List.of();

    private StoredChain(SharedState state, Caller caller, Continuation link) {
        this.state = state;
        this.caller = caller;
        this.link = link;
        this.previousId = link.previous();
    }

    /** For a request that makes a new reply. Completes on any thread. */
    static CompletableFuture<StoredChain> follow(SharedState state, Caller caller, Continuation link) {
        StoredChain chain = new StoredChain(state, caller, link);
        if (!link.conversation().isEmpty()) {
            chain.conversation = Conversations.hash(link.conversation());
            return state.find(chain.key("kept", link.conversation())).thenApply(entry -> {
                chain.kept = entry;
                return chain;
            });
        }
        if (link.previous().isEmpty()) return CompletableFuture.completedFuture(chain);
        return state.expect(chain.key("reply", link.previous()), StoredChain::hasEnded)
                .thenCompose(chain::toLastAttempt)
                .thenCompose(chain::goOnFrom);
    }

    /** For a fetch, cancel or delete. Completes on any thread. */
    static CompletableFuture<StoredChain> at(SharedState state, Caller caller, String id) {
        StoredChain chain = new StoredChain(state, caller, Continuation.NONE);
        return state.expect(chain.key("reply", id), entry -> entry.get(ORIGIN).isObject())
                .thenApply(entry -> {
                    chain.previous = entry;
                    chain.reply = entry;
                    chain.conversation = entry.get(ORIGIN).path("conversation").asText(Conversations.hash(id));
                    return chain;
                });
    }

    private static boolean hasEnded(SharedState.Entry reply) {
        return reply.get(NEXT).isTextual()
                || reply.all(OWED).size() >= reply.get(ENDED).asInt(Integer.MAX_VALUE);
    }

    private CompletableFuture<SharedState.Entry> toLastAttempt(SharedState.Entry entry) {
        if (!entry.get(NEXT).isTextual()) return CompletableFuture.completedFuture(entry);
        previousId = entry.get(NEXT).textValue();
        return state.expect(key("reply", previousId), StoredChain::hasEnded);
    }

    /** Chains that open with the same words are told apart here: only the first to go on keeps the opening's name. */
    private CompletableFuture<StoredChain> goOnFrom(SharedState.Entry entry) {
        previous = entry;
        conversation = entry.get(ORIGIN).path("conversation").asText(Conversations.hash(previousId));
        if (!entry.get(ORIGIN).path("opens").asBoolean()) return CompletableFuture.completedFuture(this);
        return state.find(opening(conversation)).thenApply(opening -> {
            if (opening.get(ROOT).isMissingNode()) opening.put(ROOT, TextNode.valueOf(previousId));
            else if (!opening.get(ROOT).asText().equals(previousId)) conversation = Conversations.hash(previousId);
            return this;
        });
    }

    /** Null if the request names no stored reply that is known. */
    @Nullable
    Origin origin() {
        JsonNode origin = previous == null ? MissingNode.getInstance() : previous.get(ORIGIN);
        return origin.isObject()
                ? new Origin(
                        Json.text(origin, "upstream"), Json.text(origin, "model"), Json.text(origin, "provider_model"))
                : null;
    }

    /** The working folder. A chain has that of its first request, since later ones come after the model's reply. */
    String folder(Dialogue dialogue, @Nullable RequestBody request) {
        if (previous != null) return Json.text(previous.get(ORIGIN), FOLDER);
        if (kept != null && kept.get(FOLDER).isTextual())
            return kept.get(FOLDER).textValue();
        String folder = request == null ? "" : StatedFolders.in(request, dialogue.field());
        if (kept != null) kept.put(FOLDER, TextNode.valueOf(folder));
        return folder;
    }

    /** The conversation, for a client that does not name it. */
    String conversation(Dialogue dialogue, @Nullable RequestBody request) {
        if (!conversation.isEmpty() || request == null) return conversation;
        String name = Conversations.opening(dialogue.field(), request);
        opens = link.stored() && request.items(dialogue.field()).stream().noneMatch(RequestBody.Item::isFromModel);
        if (!opens || state.local(opening(name)).get(ROOT).isMissingNode()) return name;
        opens = false;
        return Conversations.hash(name + UUID.randomUUID());
    }

    /** Whether the model has already replied in this conversation, as far as the request shows. */
    boolean isUnderWay(Dialogue dialogue, @Nullable RequestBody request) {
        if (request == null
                || !link.previous().isEmpty()
                || !link.conversation().isEmpty()) return true;
        for (RequestBody.Item item : request.items(dialogue.field())) {
            if (item.isFromModel()) return true;
        }
        return false;
    }

    /** Adds the results that the provider waits for. A reply can be continued many times, and a conversation takes each once. */
    void resume(Dialogue dialogue, RequestBody request) {
        SharedState.Entry waiting = kept != null ? kept : previous;
        if (waiting == null) return;
        List<SharedState.Value> owed = waiting.all(OWED).stream()
                .filter(value -> value.json().isObject())
                .toList();
        if (kept != null) paying = owed;
        dialogue.resume(
                request,
                previousId,
                owed.stream().map(value -> (ObjectNode) value.json()).toList());
    }

    void listenTo(ReplyReader reader, Context sent) {
        if (link.stored()) context = sent;
        if (link.stored() || reply != null) reader.reportTo(this);
    }

    @Override
    public void began(String id, String inConversation) {
        if (kept == null && !inConversation.isEmpty()) kept = state.local(key("kept", inConversation));
        if (context == null || id.length() > LONGEST_ID) return;
        for (SharedState.Entry earlier : attempts) earlier.put(NEXT, TextNode.valueOf(id));
        reply = state.fresh(key("reply", id));
        attempts.add(reply);
        ObjectNode origin = Json.object()
                .put("upstream", context.route())
                .put("model", context.model())
                .put("provider_model", context.providerModel())
                .put("conversation", context.conversation());
        if (opens) origin.put("opens", true);
        if (!context.folder().isEmpty()) origin.put(FOLDER, context.folder());
        reply.put(ORIGIN, origin);
    }

    @Override
    public void owes(String call, ObjectNode result) {
        if (reply == null || call.length() > LONGEST_ID) return;
        JsonNode safe = requireNonNull(Json.tryRead(Secrets.mask(result.toString())));
        // A paid one keeps its field, so that a fetch of the reply does not make it owed again.
        if (reply.get(OWED + call).isMissingNode()) reply.put(OWED + call, safe);
        if (kept != null && kept.get(OWED + call).isMissingNode()) kept.put(OWED + call, safe);
    }

    @Override
    public void ended(boolean failed) {
        if (reply != null && context != null && reply.get(ENDED).isMissingNode())
            reply.put(ENDED, IntNode.valueOf(reply.all(OWED).size()));
        if (failed) return;
        for (SharedState.Value paid : paying) requireNonNull(kept).put(paid.field(), NullNode.instance);
        paying = List.of();
    }

    private SharedState.Key opening(String name) {
        return key("opening", name + "/" + caller.name());
    }

    private SharedState.Key key(String kind, String id) {
        return new SharedState.Key(
                caller.tenant().name(), kind + "/" + id.substring(0, Math.min(id.length(), LONGEST_ID)));
    }
}
