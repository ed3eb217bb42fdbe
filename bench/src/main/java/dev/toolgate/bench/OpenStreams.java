package dev.toolgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Many streams open at once in a small heap, each in the middle of a held call. Every tenth call is then denied. */
final class OpenStreams {
    private static final int HEAP_MB = 512;
    /** The first wave fills pools and loads classes. What the second adds to that would be a leak. */
    private static final int LEAK_BYTES = 2 << 20;

    /** The text, the call's name and the first piece of its arguments. */
    private static final int SENT_FIRST = 3;

    private record Open(OutputStream provider, InputStream client, String command) {}

    private OpenStreams() {}

    static boolean run(int count) throws IOException, InterruptedException, SQLException {
        BlockingQueue<OutputStream> replies = new LinkedBlockingQueue<>();
        byte[] beginning = String.join(
                        "", Workload.streamedReply(Workload.ALLOWED).subList(0, SENT_FIRST))
                .getBytes(UTF_8);
        try (var provider = new Provider(reply -> {
                    replies.add(reply);
                    reply.write(beginning);
                    reply.flush();
                });
                var toolgate =
                        new ToolgateProcess(provider.url(), "-Xmx" + HEAP_MB + "m", "-XX:+ExitOnOutOfMemoryError");
                var jvm = new JvmProbe(toolgate.pid())) {
            toolgate.post("/api/import", Workload.policies(20));
            boolean met = wave(toolgate, jvm, replies, count, count);
            long first = jvm.liveHeap();
            met &= wave(toolgate, jvm, replies, count, 2L * count);
            long second = jvm.liveHeap();
            return Figures.report(
                            second - first <= LEAK_BYTES,
                            "%.1f MB live after the first wave, %.1f MB after the second (target: at most %d MB more)"
                                    .formatted(first / 0x1p20, second / 0x1p20, LEAK_BYTES >> 20))
                    && met;
        }
    }

    private static boolean wave(
            ToolgateProcess toolgate, JvmProbe jvm, BlockingQueue<OutputStream> replies, int count, long events)
            throws IOException, InterruptedException, SQLException {
        long idle = jvm.liveHeap();
        String request = Workload.agentRequest(true);
        List<Open> streams = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            InputStream client = toolgate.proxy()
                    .send(request, HttpResponse.BodyHandlers.ofInputStream())
                    .body();
            streams.add(
                    new Open(replies.remove(), client, (i % 10 == 0 ? Workload.DENIED : Workload.ALLOWED) + " # " + i));
        }
        long open = jvm.liveHeap();
        System.out.printf(
                "%,d streams open, of %,d-byte requests: %d MB live in a heap of %d MB (%d MB idle, %.1f KB a stream), %d MB of direct buffers%n",
                count,
                request.length(),
                open >> 20,
                HEAP_MB,
                idle >> 20,
                (open - idle) / 1024.0 / count,
                jvm.directBytes() >> 20);

        for (Open stream : streams) finish(stream);
        int right = 0;
        for (Open stream : streams) right += endsRightly(stream) ? 1 : 0;
        long stored = toolgate.awaitEvents(events);
        return Figures.report(
                right == count && stored == events,
                "%,d ended rightly; %,d of %,d calls so far are on record".formatted(right, stored, events));
    }

    private static void finish(Open stream) throws IOException {
        List<String> events = Workload.streamedReply(stream.command());
        try (OutputStream reply = stream.provider()) {
            reply.write(
                    String.join("", events.subList(SENT_FIRST, events.size())).getBytes(UTF_8));
        }
    }

    private static boolean endsRightly(Open stream) throws IOException {
        try (InputStream client = stream.client()) {
            String got = new String(client.readAllBytes(), UTF_8).replace(": keep-alive\n", "");
            return stream.command().startsWith(Workload.DENIED)
                    ? got.contains(Workload.NOTICE) && !got.contains("tool_calls") && got.endsWith("[DONE]\n\n")
                    : got.equals(String.join("", Workload.streamedReply(stream.command())));
        }
    }
}
