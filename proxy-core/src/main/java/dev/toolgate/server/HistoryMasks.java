package dev.toolgate.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.guard.sensitive.ResultMasker;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.json.Json;
import dev.toolgate.spi.Context;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.RequestBody;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Masks the tools' results in a request's history. Each turn repeats that, so what was found in an item is remembered. */
final class HistoryMasks {
    /** More new bytes than this are scanned by a worker. */
    private static final int INLINE_BYTES = 8 << 10;

    private static final byte[] CLEAN = new byte[0];

    /** @param reader the agent and what is masked for it: nothing that is remembered of one's history is used for another's */
    private record Key(String reader, long checksum, int length) {}

    private record Unseen(Key key, RequestBody.Span span, boolean thisTurn) {}

    private final Cache<Key, byte[]> known = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(32 << 20)
            .weigher((Key key, byte[] masked) -> 200 + masked.length)
            .build();
    private final Executor workers;

    HistoryMasks(Executor workers) {
        this.workers = workers;
    }

    /**
     * Completes, on any thread, with how many values were masked in the results that are new this turn.
     *
     * @param xml whether the client gives results as the user's text, as those do that write calls as XML
     */
    CompletableFuture<Integer> apply(
            Context from, Set<SensitiveKind> kinds, boolean xml, Dialogue dialogue, RequestBody request) {
        String field = dialogue.field();
        List<RequestBody.Item> items = request.items(field);
        if (items.isEmpty())
            items = request.spans(field).stream()
                    .map(span -> new RequestBody.Item("", "", false, span))
                    .toList();
        String reader = dialogue.field() + xml + kinds + from.tenant() + "/" + from.agent();
        List<Unseen> unseen = new ArrayList<>();
        long unseenBytes = 0;
        boolean thisTurn = true;
        for (int i = items.size() - 1; i >= 0; i--) {
            RequestBody.Span span = items.get(i).span();
            if (items.get(i).isFromModel()) {
                thisTurn = false;
                continue;
            }
            Key key = new Key(reader, Conversations.checksum(request.view(span)), span.to() - span.from());
            byte[] masked = known.getIfPresent(key);
            if (masked == null) {
                unseen.add(new Unseen(key, span, thisTurn));
                unseenBytes += key.length();
            } else if (masked.length > 0) {
                request.replace(field, span, masked);
            }
        }
        Supplier<Integer> scan = () -> unseen.stream()
                .mapToInt(item -> scan(item, new ResultMasker(kinds), xml, dialogue, request))
                .sum();
        return unseenBytes > INLINE_BYTES
                ? CompletableFuture.supplyAsync(scan, workers)
                : CompletableFuture.completedFuture(scan.get());
    }

    private int scan(Unseen item, ResultMasker masker, boolean xml, Dialogue dialogue, RequestBody request) {
        JsonNode tree = request.read(item.span());
        if (tree instanceof ObjectNode message) {
            dialogue.results(message, masker::mask);
            if (xml && Json.text(message, "role").equals("user"))
                List.of("content", "parts").forEach(field -> masker.mask(message, field));
        }
        byte[] masked = masker.count() == 0 ? CLEAN : Json.bytes(tree);
        known.put(item.key(), masked);
        if (masked.length > 0) request.replace(dialogue.field(), item.span(), masked);
        return item.thisTurn() ? masker.count() : 0;
    }
}
