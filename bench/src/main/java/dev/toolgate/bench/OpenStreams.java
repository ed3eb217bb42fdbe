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
    /** What a stream may leave behind, beyond what is loaded and cached once. */
    private static final int LEFT_BYTES = 256;

    private static final int CACHED_BYTES = 8 << 20;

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
            long idle = jvm.liveHeap();
            String request = Workload.agentRequest(true);
            List<Open> streams = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                InputStream client = toolgate.proxy()
                        .send(request, HttpResponse.BodyHandlers.ofInputStream())
                        .body();
                streams.add(new Open(
                        replies.remove(), client, (i % 10 == 0 ? Workload.DENIED : Workload.ALLOWED) + " # " + i));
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
            long stored = toolgate.awaitEvents(count);
            boolean met = Figures.report(
                    right == count && stored == count,
                    "%,d ended rightly, and %,d calls are on record".formatted(right, stored));
            long after = jvm.liveHeap();
            long most = idle + CACHED_BYTES + (long) LEFT_BYTES * count;
            return Figures.report(
                            after <= most, "%d MB live afterwards (target %d MB)".formatted(after >> 20, most >> 20))
                    && met;
        }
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
