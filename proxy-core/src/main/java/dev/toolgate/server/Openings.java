package dev.toolgate.server;

import static java.util.stream.Collectors.joining;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.KnownClient;
import dev.toolgate.spi.Context;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.RequestBody;
import java.util.ArrayList;
import java.util.List;

/** Finds what the user asked for at the start of a conversation, among all that its client adds. */
final class Openings {
    private static final int MAX_ITEMS = 32;
    private static final int MAX_BYTES = 512 << 10;
    /** Far more than is kept, so that a secret at the cut is still recognised. */
    private static final int MAX_CHARS = 10_000;

    private final Cache<List<String>, Boolean> seen =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();

    /** "" if there is none, or this node has given it before. */
    String once(Context from, Dialogue dialogue, RequestBody request) {
        if (seen.asMap().putIfAbsent(List.of(from.tenant(), from.agent(), from.conversation()), true) != null)
            return "";
        List<RequestBody.Span> spans = new ArrayList<>();
        for (RequestBody.Item item : request.items(dialogue.field())) {
            if (item.isFromModel() || spans.size() == MAX_ITEMS) break;
            if (item.role().matches("user|") && item.type().matches("message|")) spans.add(item.span());
        }
        if (request.items(dialogue.field()).isEmpty()) spans = request.spans(dialogue.field());
        for (int i = spans.size() - 1; i >= 0; i--) {
            if (spans.get(i).to() - spans.get(i).from() > MAX_BYTES) continue;
            List<String> texts = new ArrayList<>();
            StatedFolders.collect(request.read(spans.get(i)), texts);
            String asked = texts.stream()
                    .map(KnownClient::withoutPreamble)
                    .filter(text -> !text.isEmpty())
                    .collect(joining("\n"));
            if (!asked.isEmpty()) return asked.substring(0, Math.min(asked.length(), MAX_CHARS));
        }
        return "";
    }
}
