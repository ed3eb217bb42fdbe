package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.KnownClient;
import dev.toolgate.judge.Lineage;
import dev.toolgate.wire.RequestBody;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/** Names the conversation that a request belongs to: by the client's own header, or else by how it opened. */
final class Conversations {
    private static final List<HttpString> HEADERS =
            KnownClient.SESSION_HEADERS.stream().map(HttpString::new).toList();
    private static final List<HttpString> THREADS =
            KnownClient.THREAD_HEADERS.stream().map(HttpString::new).toList();
    private static final List<HttpString> PARENTS =
            KnownClient.PARENT_HEADERS.stream().map(HttpString::new).toList();
    private static final int LONGEST = 200;

    /** From a checksum of an opening's bytes to its name. Each turn repeats them, and a system prompt can be long. */
    private static final Cache<Long, String> OPENINGS =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();

    private Conversations() {}

    /** A session's id is half of a credential, so only a hash of it is recorded. */
    static String ofMcp(HeaderMap headers) {
        String session = headers.getFirst("Mcp-Session-Id");
        return session == null || headers.contains(HEADERS.get(0))
                ? requireNonNullElse(named(headers), "")
                : hash(session);
    }

    static @Nullable String named(HeaderMap headers) {
        return first(HEADERS, headers);
    }

    static Lineage lineage(HeaderMap headers, String conversation, boolean underWay) {
        return new Lineage(
                requireNonNullElse(first(THREADS, headers), conversation),
                first(PARENTS, headers),
                underWay,
                named(headers) != null);
    }

    private static @Nullable String first(List<HttpString> names, HeaderMap headers) {
        for (HttpString header : names) {
            String id = headers.getFirst(header);
            if (id != null && !id.isBlank()) return id.substring(0, Math.min(id.length(), LONGEST));
        }
        return null;
    }

    /** Hashes text alone, up to the first user's message: cache markers and the form of a message change between turns. */
    static String opening(String field, RequestBody request) {
        List<RequestBody.Span> spans = new ArrayList<>(2);
        for (RequestBody.Item item : request.items(field)) {
            spans.add(item.span());
            if (item.role().equals("user") || spans.size() == 8) break;
        }
        if (spans.isEmpty()) spans.addAll(request.spans(field));
        if (spans.isEmpty()) return hash("");
        ByteBuffer bytes = request.view(new RequestBody.Span(
                spans.get(0).from(), spans.get(spans.size() - 1).to()));
        return OPENINGS.get(checksum(bytes), absent -> {
            StringBuilder text = new StringBuilder();
            spans.forEach(span -> collect(request.read(span), text));
            return hash(text.toString());
        });
    }

    static String hash(String text) {
        return HexFormat.of().toHexDigits(checksum(ByteBuffer.wrap(text.getBytes(UTF_8))));
    }

    static long checksum(ByteBuffer bytes) {
        Checksum high = new CRC32C();
        Checksum low = new CRC32();
        high.update(bytes.duplicate());
        low.update(bytes);
        return high.getValue() << 32 | low.getValue();
    }

    private static void collect(JsonNode node, StringBuilder text) {
        if (node.isTextual()) text.append(node.textValue()).append('\n');
        else if (node.isArray()) node.forEach(part -> collect(part, text));
        else if (node.isObject()) List.of("content", "parts", "text").forEach(key -> collect(node.path(key), text));
    }
}
