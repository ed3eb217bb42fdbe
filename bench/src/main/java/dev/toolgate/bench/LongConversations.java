package dev.toolgate.bench;

import java.io.IOException;
import java.util.stream.DoubleStream;

/** What it costs that a conversation is long: for a rule on what came before, and for masking its results. */
final class LongConversations {
    private static final int SAMPLES = 500;
    private static final int EARLY = 10;
    private static final int LATE = 10_000;
    private static final double LATE_TARGET = 1.2;
    private static final int HISTORY_BYTES = 440_000;
    private static final double MASKED_TARGET = 2.0 / 3;

    /** Every call of the benchmark touches its state. */
    private static final String AFTER = """
            policies:
              - name: ordered
                rules:
                  - {action: deny, when: [{fact: commands, starts_with: git push}, {after: {when: [{fact: commands, starts_with: git diff}]}}]}
            """;

    private LongConversations() {}

    static boolean run(int seconds) throws IOException, InterruptedException {
        try (var scratch = new Scratch()) {
            var wrk = new Wrk(scratch);
            try (var toolgate = new ToolgateProcess(new Nginx(scratch).provider(0))) {
                boolean flat = earlyAndLate(toolgate, wrk, seconds);
                return masking(toolgate, wrk, seconds) && flat;
            }
        }
    }

    /** The tenth call of many conversations, each timed in turn with one of a conversation that has had ten thousand. */
    private static boolean earlyAndLate(ToolgateProcess toolgate, Wrk wrk, int seconds)
            throws IOException, InterruptedException {
        toolgate.post("/api/import?replace=true", AFTER);
        String request = Workload.smallRequest(false);
        Target proxy = Nginx.Reply.WHOLE.askedOf(toolgate.proxy());
        Target old = proxy.with("X-Session-Id", "old");
        wrk.run(proxy, request, 32, 3 * seconds);
        for (int call = 1; call < LATE; call++) old.send(request);
        double[] early = new double[SAMPLES];
        double[] late = new double[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            Target young = proxy.with("X-Session-Id", "young-" + i);
            for (int call = 1; call < EARLY; call++) young.send(request);
            early[i] = millis(young, request);
            late[i] = millis(old, request);
        }
        double first = Figures.median(DoubleStream.of(early));
        double last = Figures.median(DoubleStream.of(late));
        return Figures.report(
                last <= LATE_TARGET * first,
                "A round trip takes %.3f ms at call %d, and %.3f ms from call %,d on (target: at most %.1f times)"
                        .formatted(first, EARLY, last, LATE, LATE_TARGET));
    }

    private static double millis(Target target, String request) throws IOException, InterruptedException {
        long start = System.nanoTime();
        if (!target.send(request).body().contains("tool_calls")) throw new IOException("The call did not get through.");
        return (System.nanoTime() - start) / 1e6;
    }

    private static boolean masking(ToolgateProcess toolgate, Wrk wrk, int seconds)
            throws IOException, InterruptedException {
        String request = Workload.historyOfResults(HISTORY_BYTES);
        Target proxy = Nginx.Reply.WHOLE.askedOf(toolgate.proxy());
        int rounds = 5;
        double[][] rates = new double[2][rounds];
        for (int round = -1; round < rounds; round++) {
            for (int on = 0; on < 2; on++) {
                toolgate.post(
                        "/api/import?replace=true",
                        Workload.policies(20) + "- {name: masks, mask_results: " + (on == 1) + "}");
                double rate = wrk.run(proxy, request, 32, round < 0 ? 3 * seconds : seconds)
                        .rate();
                if (round >= 0) rates[on][round] = rate;
            }
        }
        if (toolgate.get("/api/overview").path("masked").asLong() == 0) throw new IOException("Nothing was masked.");
        double off = Figures.median(DoubleStream.of(rates[0]));
        double on = Figures.median(DoubleStream.of(rates[1]));
        return Figures.report(
                on >= MASKED_TARGET * off,
                "%,d bytes: %,.0f a second without mask_results, %,.0f with it: %.2f (target %.2f)"
                        .formatted(request.length(), off, on, on / off, MASKED_TARGET));
    }
}
