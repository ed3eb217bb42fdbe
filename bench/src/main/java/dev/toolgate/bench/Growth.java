package dev.toolgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;

/** What one request costs Toolgate in CPU time and allocated memory, at one size and at ten times that. */
final class Growth {
    private static final int ROUNDS = 5;

    private record Load(int policies, String agent, String request, String reply) {}

    /** {@code repeats} is how many requests make one round at the larger size. */
    private record Dimension(String name, int size, int repeats, IntFunction<Load> load) {}

    private static final String REQUEST = Workload.smallRequest(true);
    private static final String REPLY = call(Workload.ALLOWED);
    private static final List<Dimension> DIMENSIONS = List.of(
            new Dimension(
                    "bytes of request",
                    Workload.AGENT_BYTES,
                    40,
                    bytes -> new Load(20, "bench", Workload.request(true, 20, bytes), REPLY)),
            new Dimension("events of text", 500, 8, events -> new Load(20, "bench", REQUEST, text("", events, ""))),
            new Dimension(
                    "events of a held call",
                    500,
                    8,
                    events -> new Load(20, "bench", REQUEST, call("echo a; ".repeat(events)))),
            new Dimension(
                    "events of an XML call",
                    500,
                    8,
                    events -> new Load(
                            20,
                            "cline",
                            REQUEST,
                            text("<execute_command><command>", events, "</command></execute_command>"))),
            new Dimension("rules", 200, 100, rules -> new Load(rules / 2, "bench", REQUEST, REPLY)));

    private final ToolgateProcess toolgate;
    private final JvmProbe jvm;
    private final AtomicReference<byte[]> reply;
    private int policies;

    private Growth(ToolgateProcess toolgate, JvmProbe jvm, AtomicReference<byte[]> reply) {
        this.toolgate = toolgate;
        this.jvm = jvm;
        this.reply = reply;
    }

    static boolean run(int factor) throws IOException, InterruptedException {
        AtomicReference<byte[]> reply = new AtomicReference<>();
        try (var provider = new Provider(out -> {
                    out.write(reply.get());
                    out.close();
                });
                var toolgate = new ToolgateProcess(provider.url());
                var jvm = new JvmProbe(toolgate.pid())) {
            var growth = new Growth(toolgate, jvm, reply);
            System.out.printf(
                    "%-32s %28s %32s%n",
                    "1x (target: 10x costs at most 10x)", "CPU ms at 1x, 10x", "KB allocated at 1x, 10x");
            boolean met = true;
            for (Dimension dimension : DIMENSIONS) met &= growth.compare(dimension, factor);
            return met;
        }
    }

    private boolean compare(Dimension dimension, int factor) throws IOException, InterruptedException {
        int size = dimension.size() * factor;
        int repeats = Math.max(1, dimension.repeats() / factor);
        // The larger goes first, so that code not yet compiled counts against the target and not for it.
        JvmProbe.Work large = cost(dimension.load().apply(10 * size), repeats);
        JvmProbe.Work small = cost(dimension.load().apply(size), 3 * repeats);
        double time = large.cpuNanos() / small.cpuNanos();
        double memory = large.allocatedBytes() / small.allocatedBytes();
        return Figures.report(
                time <= 10 && memory <= 10,
                "%,9d %-24s %9.2f %9.2f  x%4.1f %,12.0f %,12.0f  x%4.1f"
                        .formatted(
                                size,
                                dimension.name(),
                                small.cpuNanos() / 1e6,
                                large.cpuNanos() / 1e6,
                                time,
                                small.allocatedBytes() / 1024,
                                large.allocatedBytes() / 1024,
                                memory));
    }

    /** For each request: the median of the rounds that follow as many to warm up. */
    private JvmProbe.Work cost(Load load, int repeats) throws IOException, InterruptedException {
        if (policies != load.policies()) toolgate.post("/api/import?replace=true", Workload.policies(load.policies()));
        policies = load.policies();
        reply.set(load.reply().getBytes(UTF_8));
        Target proxy = toolgate.proxy().with("X-Agent", load.agent());
        List<JvmProbe.Work> rounds = new ArrayList<>();
        for (int round = -ROUNDS; round < ROUNDS; round++) {
            JvmProbe.Work before = jvm.work();
            for (int i = 0; i < repeats; i++) {
                if (!proxy.send(load.request()).body().equals(load.reply()))
                    throw new IOException("A reply was changed on its way.");
            }
            JvmProbe.Work after = jvm.work();
            if (round >= 0)
                rounds.add(new JvmProbe.Work(
                        after.cpuNanos() - before.cpuNanos(), after.allocatedBytes() - before.allocatedBytes()));
        }
        return new JvmProbe.Work(
                Figures.median(rounds.stream().mapToDouble(JvmProbe.Work::cpuNanos)) / repeats,
                Figures.median(rounds.stream().mapToDouble(JvmProbe.Work::allocatedBytes)) / repeats);
    }

    private static String call(String command) {
        return String.join("", Workload.streamedReply(command));
    }

    private static String text(String opening, int events, String closing) {
        return Workload.text(opening)
                + Workload.text("echo a; ").repeat(events)
                + Workload.text(closing)
                + Workload.ending("stop");
    }
}
