package dev.toolgate.judge;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.Tool;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.WireFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The tools that a request declares. An agent sends the same ones on every turn, so they are read once and then known by their bytes. */
final class Definitions {
    private record Key(WireFormat format, List<ByteBuffer> parts, int hash) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && hash == key.hash && format.equals(key.format) && parts.equals(key.parts);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        /** A key that does not keep the whole request alive. */
        Key detached() {
            return new Key(
                    format,
                    parts.stream()
                            .map(part -> ByteBuffer.allocate(part.remaining())
                                    .put(part.duplicate())
                                    .flip())
                            .toList(),
                    hash);
        }
    }

    private final Cache<Key, List<Tool>> known = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(16 << 20)
            .weigher((Key key, List<Tool> tools) -> 256
                    + 128 * tools.size()
                    + key.parts().stream().mapToInt(ByteBuffer::remaining).sum())
            .build();

    List<Tool> of(WireFormat format, RequestBody request) {
        List<RequestBody.Span> spans = format.declarations(request);
        if (spans.isEmpty()) return List.of();
        List<ByteBuffer> parts = new ArrayList<>(spans.size());
        CRC32C hash = new CRC32C();
        for (RequestBody.Span span : spans) {
            parts.add(request.view(span));
            hash.update(request.view(span));
        }
        Key key = new Key(format, parts, (int) hash.getValue());
        List<Tool> tools = known.getIfPresent(key);
        if (tools == null) {
            Set<Tool> found = new LinkedHashSet<>();
            format.strip(request, tool -> {
                found.add(tool);
                return false;
            });
            tools = List.copyOf(found);
            known.put(key.detached(), tools);
        }
        return tools;
    }
}
