package dev.toolgate.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.FolderNotes;
import dev.toolgate.json.Json;
import dev.toolgate.wire.RequestBody;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads the working folder from the part of a request that comes before the model's first reply. */
final class StatedFolders {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_ITEMS = 32;
    private static final Set<String> OPENING_ROLES = Set.of("system", "developer", "user", "");
    private static final Set<String> TEXT_TYPES = Set.of("", "text", "input_text", "message");

    /** By a checksum of those bytes, which each turn repeats. */
    private static final Cache<Long, String> KNOWN =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();

    private StatedFolders() {}

    /** "" for none. */
    static String in(RequestBody request, String field) {
        List<RequestBody.Span> spans =
                request.spans("system", "instructions", "systemInstruction", "system_instruction");
        for (RequestBody.Item item : request.items(field)) {
            // Codex lists its tools among the first items.
            if (item.type().equals("additional_tools")) continue;
            if (!OPENING_ROLES.contains(item.role()) || !TEXT_TYPES.contains(item.type()) || spans.size() == MAX_ITEMS)
                break;
            spans.add(item.span());
        }
        long sum = 0;
        long size = 0;
        for (RequestBody.Span span : spans) {
            sum = sum * 0x9E3779B97F4A7C15L + Conversations.checksum(request.view(span));
            size += span.to() - span.from();
        }
        return size > MAX_BYTES
                ? ""
                : KNOWN.get(sum, absent -> {
                    List<String> texts = new ArrayList<>();
                    spans.forEach(span -> collect(request.read(span), texts));
                    return FolderNotes.in(texts).text();
                });
    }

    /** Text alone, and so nothing of a tool's result. */
    static void collect(JsonNode node, List<String> texts) {
        if (node.isTextual()) texts.add(node.textValue());
        else if (node.isArray()) node.forEach(part -> collect(part, texts));
        else if (TEXT_TYPES.contains(Json.text(node, "type"))) {
            for (String key : List.of("content", "parts", "text")) {
                if (node.has(key)) collect(node.get(key), texts);
            }
        }
    }
}
