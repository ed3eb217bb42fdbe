package dev.toolgate.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.xnio.channels.StreamSinkChannel;

/**
 * Writes to a channel as fast as its peer reads. The owner bounds it, by feeding it no more while it has a backlog.
 *
 * <p>A write waits until the thread has handled every socket that is ready. Waking a peer can cost the thread its core
 * and its caches, so under load this saves a fifth of its time; with one request, nothing is waited for.
 */
final class ChannelWriter {
    /** The JDK copies what it is given into a direct buffer at each write, so it is given a little at a time. */
    private static final int SLICE = 128 * 1024;

    private final StreamSinkChannel channel;
    private final Runnable onProgress;
    private final Consumer<IOException> onError;
    private final Deque<ByteBuffer> queue = new ArrayDeque<>(2);
    private long backlog;
    private boolean finishing;
    private boolean shutDown;
    private boolean waiting;
    private boolean due;
    private boolean done;

    ChannelWriter(StreamSinkChannel channel, Runnable onProgress, Consumer<IOException> onError) {
        this.channel = channel;
        this.onProgress = onProgress;
        this.onError = onError;
    }

    void write(byte[] bytes, boolean last) {
        if (bytes.length > 0) queue.add(ByteBuffer.wrap(bytes));
        backlog += bytes.length;
        finishing |= last;
        if (waiting || due) return;
        due = true;
        channel.getIoThread().execute(this::flush);
    }

    /** Writes what is due now, as far as the peer takes it. */
    void flush() {
        if (!due) return;
        due = false;
        pump();
    }

    long backlog() {
        return backlog;
    }

    boolean isDone() {
        return done;
    }

    private void pump() {
        try {
            boolean flushed = drain();
            done = flushed && finishing;
            if (!flushed && !waiting) {
                channel.getWriteSetter().set(ready -> pump());
                channel.resumeWrites();
            } else if (flushed && waiting && !done) {
                channel.suspendWrites();
            }
            waiting = !flushed;
        } catch (IOException e) {
            queue.clear();
            onError.accept(e);
            return;
        }
        onProgress.run();
    }

    private boolean drain() throws IOException {
        for (ByteBuffer next = queue.peek(); next != null; next = queue.peek()) {
            next.limit(Math.min(next.capacity(), next.position() + SLICE));
            // A chunked reply's closing mark then leaves in the same packet.
            boolean last = finishing && backlog == next.remaining();
            backlog -= last ? channel.writeFinal(next) : channel.write(next);
            if (next.hasRemaining()) return false;

            if (next.position() == next.capacity()) queue.remove();
        }
        if (finishing && !shutDown) {
            shutDown = true;
            channel.shutdownWrites();
        }
        return channel.flush();
    }
}
