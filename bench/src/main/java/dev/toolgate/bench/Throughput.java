package dev.toolgate.bench;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The proxy's rate and added delay, beside a plain relay and perhaps another gateway. */
final class Throughput {
    private static final int CONNECTIONS = 32;
    private static final int ROUNDS = 3;
    private static final int MAX_WARM_UP_PASSES = 10;
    private static final double SETTLED_SHARE = 0.05;
    private static final double NGINX_AIM = 0.6;
    private static final int GATEWAY_TIMES = 10;
    private static final double GATEWAY_DELAY = 0.2;

    private record Shape(String name, String request, Nginx.Reply reply) {}

    private record Speed(double rate, double addedMillis) {}

    private static final List<Shape> SHAPES = List.of(
            new Shape("Small, whole", Workload.smallRequest(false), Nginx.Reply.WHOLE),
            new Shape("Agent-sized, whole", Workload.agentRequest(false), Nginx.Reply.WHOLE),
            new Shape("Small, streamed", Workload.smallRequest(true), Nginx.Reply.STREAMED),
            new Shape("Agent-sized, streamed", Workload.agentRequest(true), Nginx.Reply.STREAMED));

    private final Wrk wrk;
    private final int seconds;
    private final Target direct;
    /** Toolgate, nginx, and then the other gateway if there is one. */
    private final List<Target> targets;

    private long answered;
    /** When wrk stops, each connection has a request under way, which may or may not get as far as its call. */
    private long abandoned;

    private Throughput(Wrk wrk, int seconds, Target direct, List<Target> targets) {
        this.wrk = wrk;
        this.seconds = seconds;
        this.direct = direct;
        this.targets = targets;
    }

    static boolean run(int seconds, int originPort, @Nullable String gateway, List<String> headers)
            throws IOException, InterruptedException, SQLException {
        try (var scratch = new Scratch()) {
            var wrk = new Wrk(scratch);
            var nginx = new Nginx(scratch);
            String origin = nginx.provider(originPort);
            try (var toolgate = new ToolgateProcess(origin)) {
                toolgate.post("/api/import", Workload.policies(20));
                List<Target> targets =
                        new ArrayList<>(List.of(toolgate.proxy(), new Target("nginx", nginx.relay(origin))));
                if (gateway != null) targets.add(other(gateway, headers, origin));
                return new Throughput(wrk, seconds, new Target("provider", origin), targets).measure(toolgate);
            }
        }
    }

    private static Target other(String url, List<String> headers, String origin) {
        Target target = new Target("gateway", url);
        for (String header : headers) {
            String[] parts = header.replace("{origin}", origin).split(":", 2);
            target = target.with(parts[0].strip(), parts[1].strip());
        }
        return target;
    }

    private boolean measure(ToolgateProcess toolgate) throws IOException, InterruptedException, SQLException {
        DatabaseUse before = DatabaseUse.of(toolgate);
        for (Shape shape : SHAPES) warmUp(shape);
        awaitCompilers(toolgate);
        boolean met = true;
        for (Shape shape : SHAPES) met &= compare(shape);

        HttpResponse<String> last = Nginx.Reply.DENIED.askedOf(toolgate.proxy()).send(Workload.smallRequest(false));
        if (!last.body().contains(Workload.NOTICE)) throw new IOException("A denied call got through: " + last.body());
        answered++;
        // Counting the events costs CPU time too, so the writer is given a moment and they are counted afterwards.
        Thread.sleep(2000);
        DatabaseUse used = DatabaseUse.of(toolgate).since(before);
        long stored = toolgate.awaitEvents(answered);
        met &= Figures.report(
                stored >= answered && stored <= answered + abandoned,
                "%n%,d events stored for %,d replies (and up to %,d requests that wrk abandoned)"
                        .formatted(stored, answered, abandoned));
        System.out.printf(
                "An event costs PostgreSQL %.1f us of CPU, %,d bytes with its indexes, and %,d bytes of WAL%n",
                used.cpuSeconds() * 1e6 / stored, used.eventBytes() / stored, used.walBytes() / stored);
        return met;
    }

    /** The other gateway is compared on whole replies alone: Portkey 1.15.2 answers these streams with a 500. */
    private List<Target> targetsOf(Shape shape) {
        return shape.reply() == Nginx.Reply.WHOLE ? targets : targets.subList(0, 2);
    }

    private void warmUp(Shape shape) throws IOException, InterruptedException {
        for (int i = 0; i < targetsOf(shape).size(); i++) {
            String reply =
                    shape.reply().askedOf(targets.get(i)).send(shape.request()).body();
            // Another gateway may write the reply anew.
            if (i < 2 ? !reply.equals(shape.reply().body) : !reply.contains("tool_calls"))
                throw new IOException(targets.get(i).name() + " did not pass the reply on: " + reply);
            if (i != 1) load(targets.get(i), shape, CONNECTIONS, i == 0 ? 2 * seconds : seconds);
        }
        answered++;
    }

    /** The compilers share the cores with the load, so a slow machine needs a longer warm-up. */
    private void awaitCompilers(ToolgateProcess toolgate) throws IOException, InterruptedException {
        try (var jvm = new JvmProbe(toolgate.pid())) {
            for (int pass = 1; pass <= MAX_WARM_UP_PASSES; pass++) {
                long before = jvm.compilingMillis();
                for (Shape shape : SHAPES) load(targets.get(0), shape, CONNECTIONS, seconds);
                double share = (jvm.compilingMillis() - before) / (1000.0 * seconds * SHAPES.size());
                System.out.printf("Warm-up %d: compiling for %.0f%% of the time%n", pass, 100 * share);
                if (share < SETTLED_SHARE) return;
            }
        }
    }

    private boolean compare(Shape shape) throws IOException, InterruptedException {
        Map<Target, List<Speed>> rounds = new LinkedHashMap<>();
        for (int round = 0; round < ROUNDS; round++) {
            double base = load(direct, shape, 1, 1).medianMillis();
            for (Target target : targetsOf(shape)) {
                double added = load(target, shape, 1, 1).medianMillis() - base;
                rounds.computeIfAbsent(target, absent -> new ArrayList<>())
                        .add(new Speed(load(target, shape, CONNECTIONS, seconds).rate(), added));
            }
        }
        System.out.printf("%n%s (%,d bytes)%n", shape.name(), shape.request().length());
        List<Speed> medians = new ArrayList<>();
        rounds.forEach((target, speeds) -> {
            var median = new Speed(
                    Figures.median(speeds.stream().mapToDouble(Speed::rate)),
                    Figures.median(speeds.stream().mapToDouble(Speed::addedMillis)));
            System.out.printf(
                    "  %-9s %,8.0f a second, adds %.3f ms%n", target.name(), median.rate(), median.addedMillis());
            medians.add(median);
        });
        Speed own = medians.get(0);
        double share = own.rate() / medians.get(1).rate();
        System.out.printf(
                "  %.2f of nginx's rate (%s the aim of %.1f)%n",
                share, share < NGINX_AIM ? "below" : "meets", NGINX_AIM);
        if (medians.size() < 3) return true;
        double times = own.rate() / medians.get(2).rate();
        double delay = own.addedMillis() / medians.get(2).addedMillis();
        return Figures.report(
                times >= GATEWAY_TIMES && delay <= GATEWAY_DELAY,
                "  %.1f times the gateway's rate (target %d), %.2f of its delay (target %.1f)"
                        .formatted(times, GATEWAY_TIMES, delay, GATEWAY_DELAY));
    }

    private Wrk.Result load(Target target, Shape shape, int connections, int duration)
            throws IOException, InterruptedException {
        Wrk.Result result = wrk.run(shape.reply().askedOf(target), shape.request(), connections, duration);
        if (target.equals(targets.get(0))) {
            answered += result.requests();
            abandoned += connections;
        }
        return result;
    }
}
