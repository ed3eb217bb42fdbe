package dev.toolgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/** What the scripted provider sends. With {@code cut}, it drops the connection after the last chunk. */
public record Answer(int status, Map<String, String> headers, Iterable<byte[]> chunks, boolean cut) {
    public static Answer json(String body) {
        return new Answer(200, Map.of("Content-Type", "application/json"), List.of(body.getBytes(UTF_8)), false);
    }

    public static Answer events(List<String> events) {
        return new Answer(
                200,
                Map.of("Content-Type", "text/event-stream"),
                events.stream().map(event -> event.getBytes(UTF_8)).toList(),
                false);
    }

    public Answer withStatus(int other) {
        return new Answer(other, headers, chunks, cut);
    }

    public Answer withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Answer(status, more, chunks, cut);
    }

    public Answer withChunks(Iterable<byte[]> other) {
        return new Answer(status, headers, other, cut);
    }

    /** Drops the connection after the first chunk that has this text. */
    public Answer cutAfter(String text) {
        return new Answer(status, headers, list().subList(0, indexOf(text) + 1), true);
    }

    /** Goes silent after the first chunk that has this text, until {@code signal} completes. */
    public Answer pausedAfter(String text, CompletableFuture<?> signal) {
        List<byte[]> all = list();
        int resume = indexOf(text) + 1;
        return withChunks(() -> IntStream.range(0, all.size())
                .mapToObj(i -> {
                    if (i == resume) signal.join();
                    return all.get(i);
                })
                .iterator());
    }

    public String text() {
        return new String(bytes(), UTF_8);
    }

    public byte[] bytes() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        chunks.forEach(all::writeBytes);
        return all.toByteArray();
    }

    private List<byte[]> list() {
        return StreamSupport.stream(chunks.spliterator(), false).toList();
    }

    private int indexOf(String text) {
        List<byte[]> all = list();
        return IntStream.range(0, all.size())
                .filter(i -> new String(all.get(i), UTF_8).contains(text))
                .findFirst()
                .orElseThrow();
    }
}
