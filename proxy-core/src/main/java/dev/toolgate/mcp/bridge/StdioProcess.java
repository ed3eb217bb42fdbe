package dev.toolgate.mcp.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a server's program, from its start to the end of its descendants. */
final class StdioProcess implements Peer {
    private static final Logger LOG = LoggerFactory.getLogger(StdioProcess.class);
    private static final long GRACE_MILLIS = 1000;
    private static final int NOT_FOUND = 127;
    private static final byte[] END = {};

    private final String label;
    private final McpServer.Stdio program;
    private final int maxBytes;
    private final Executor threads;
    private final Listener listener;
    private final BlockingQueue<byte[]> input = new LinkedBlockingQueue<>();
    private final AtomicLong unwritten = new AtomicLong();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();
    private final ErrorOutput lastWords;

    StdioProcess(McpServer server, int maxBytes, Executor threads, Listener listener) {
        this.label = server.label();
        this.program = (McpServer.Stdio) server.address();
        this.maxBytes = maxBytes;
        this.threads = threads;
        this.listener = listener;
        this.lastWords = new ErrorOutput(program);
    }

    @Override
    public boolean full() {
        return unwritten.get() > maxBytes;
    }

    @Override
    public void write(ObjectNode message) {
        byte[] line = Json.bytes(message);
        unwritten.addAndGet(line.length);
        input.add(line);
    }

    @Override
    public void stop() {
        stopped.countDown();
    }

    @Override
    public void live(Duration delay) {
        try {
            if (stopped.await(delay.toMillis(), TimeUnit.MILLISECONDS)) return;
            // The JDK looks for the program on this process's PATH, whatever environment the child gets.
            ProcessBuilder builder = new ProcessBuilder(program.command());
            builder.environment().clear();
            builder.environment().putAll(program.environment());
            supervise(builder.start());
        } catch (IOException e) {
            cannotStart(Objects.requireNonNullElse(e.getCause(), e).getMessage());
        } catch (IllegalArgumentException e) {
            cannotStart("its environment has a name or value that is not valid");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void cannotStart(@Nullable String why) {
        String message = label + " could not start '" + program.command().get(0) + "': " + why;
        LOG.warn("{}", message);
        listener.lost(this, Reason.UPSTREAM_UNREACHABLE.because(message));
    }

    private void supervise(Process process) throws InterruptedException {
        CountDownLatch drained = new CountDownLatch(2);
        threads.execute(() -> feed(process));
        threads.execute(() -> {
            lastWords.drain(process.getErrorStream());
            drained.countDown();
        });
        threads.execute(() -> {
            read(process);
            drained.countDown();
        });
        // A descendant can hold the pipes open, so the end of output is not the only sign of an exit.
        threads.execute(() -> {
            try {
                int code = process.waitFor();
                drained.await(GRACE_MILLIS, TimeUnit.MILLISECONDS);
                exited(code);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        while (!stopped.await(30, TimeUnit.SECONDS)) noteDescendants(process);
        end(process);
    }

    /** Once a process has died, its descendants can no longer be found through it. */
    private void noteDescendants(Process process) {
        descendants.removeIf(known -> !known.isAlive());
        if (process.isAlive()) process.descendants().forEach(descendants::add);
    }

    /** The order that the specification gives: close its input, ask it to end, then kill it. */
    private void end(Process process) throws InterruptedException {
        noteDescendants(process);
        input.add(END);
        process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
        noteDescendants(process);
        List<ProcessHandle> family = new ArrayList<>(descendants);
        family.add(process.toHandle());
        family.forEach(ProcessHandle::destroy);
        for (long waited = 0; waited < GRACE_MILLIS && family.stream().anyMatch(ProcessHandle::isAlive); waited += 20)
            Thread.sleep(20);
        family.forEach(ProcessHandle::destroyForcibly);
        process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void exited(int code) {
        if (stopped.getCount() == 0) return;
        String message = label + " exited with code " + code
                + (code == NOT_FOUND ? "; if it runs other programs, its environment must name PATH" : "");
        LOG.warn("{}. The end of its error output: {}", message, lastWords.forLog());
        listener.lost(this, Reason.UPSTREAM_BROKE_OFF.because(message));
    }

    private void feed(Process process) {
        try (OutputStream out = process.getOutputStream()) {
            for (byte[] line = input.take(); line.length > 0; line = input.take()) {
                out.write(line);
                out.write('\n');
                out.flush();
                unwritten.addAndGet(-line.length);
            }
        } catch (IOException e) {
            pipeClosed(process, "input");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void read(Process process) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        byte[] buffer = new byte[16 << 10];
        boolean first = true;
        try (InputStream in = process.getInputStream()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                if (first) noteDescendants(process);
                first = false;
                for (int from = 0; from < count; ) {
                    int to = from;
                    while (to < count && buffer[to] != '\n') to++;
                    line.write(buffer, from, to - from);
                    if (line.size() > maxBytes) {
                        listener.lost(
                                this,
                                Reason.UPSTREAM_UNREADABLE.because(
                                        label + " wrote a line of more than " + maxBytes + " bytes"));
                        return;
                    }
                    if (to < count) {
                        deliver(line.toByteArray());
                        line = new ByteArrayOutputStream();
                    }
                    from = to + 1;
                }
            }
            deliver(line.toByteArray());
        } catch (IOException e) {
            LOG.debug("{} can no longer be read", label, e);
        }
        pipeClosed(process, "output");
    }

    /** Servers print banners and logs among their messages, and those are passed over. */
    private void deliver(byte[] line) {
        JsonNode value = Json.tryRead(line);
        if (value == null) return;
        for (ObjectNode message : Json.objects(value)) {
            if (message.has("jsonrpc")) listener.heard(this, message);
        }
    }

    /** An exit, which is the usual cause, is reported with its code instead. */
    private void pipeClosed(Process process, String pipe) {
        try {
            if (!process.waitFor(2 * GRACE_MILLIS, TimeUnit.MILLISECONDS))
                listener.lost(this, Reason.UPSTREAM_BROKE_OFF.because(label + " closed its " + pipe));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
