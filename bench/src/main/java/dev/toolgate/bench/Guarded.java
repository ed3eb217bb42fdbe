package dev.toolgate.bench;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.DoubleStream;

/** The set-up that people run: the templates enforced, on a coding agent's long requests and streamed commands. */
final class Guarded {
    private static final int CONNECTIONS = 32;
    private static final int ROUNDS = 3;
    private static final int COLD_SECONDS = 10;
    private static final int LONG_BYTES = 440_000;
    private static final List<String> TEMPLATES =
            List.of("no-destructive-commands", "no-secrets-out", "stay-in-project?root=/srv/app");
    private static final String HOOK = """
            {"session_id": "bench", "cwd": "/srv/app", "hook_event_name": "PreToolUse", "tool_name": "Bash",
             "tool_input": {"command": "%s"}}""";

    private final Wrk wrk;
    private final int seconds;
    private final ToolgateProcess toolgate;
    private long answered;

    private Guarded(Wrk wrk, int seconds, ToolgateProcess toolgate) {
        this.wrk = wrk;
        this.seconds = seconds;
        this.toolgate = toolgate;
    }

    static boolean run(int seconds) throws IOException, InterruptedException, SQLException {
        try (var scratch = new Scratch()) {
            var nginx = new Nginx(scratch);
            var certificate = new SelfSigned(scratch);
            Nginx.Listeners provider = nginx.providerOf(AgentTraffic.replies(), certificate);
            try (var toolgate = new ToolgateProcess(provider.plain(), certificate.trust())) {
                toolgate.post(
                        "/api/import",
                        "upstreams: [{name: tls, api: anthropic, base_url: '%s'}]".formatted(provider.tls()));
                for (String template : TEMPLATES) toolgate.enforce(template);
                toolgate.restart();
                return new Guarded(new Wrk(scratch), seconds, toolgate)
                        .measure(provider, nginx.relay(provider.plain()), nginx.relay(provider.tls()));
            }
        }
    }

    private boolean measure(Nginx.Listeners provider, String relay, String tlsRelay)
            throws IOException, InterruptedException, SQLException {
        String usual = AgentTraffic.request("anthropic:bench", Workload.AGENT_BYTES);
        double cold = own(usual, CONNECTIONS, COLD_SECONDS).rate();
        boolean met = report(
                "48 KB, the first ten seconds",
                cold,
                other(relay, usual, CONNECTIONS).rate(),
                0.12);
        own(usual, CONNECTIONS, 20 * seconds);
        met &= compare("48 KB", usual, relay, 0.3);
        double direct = other(provider.plain(), usual, 1).medianMillis();
        System.out.printf(
                "  adds %.2f ms; nginx adds %.2f ms%n",
                own(usual, 1, seconds).medianMillis() - direct,
                other(relay, usual, 1).medianMillis() - direct);
        met &= compare("440 KB", AgentTraffic.request("anthropic:bench", LONG_BYTES), relay, 0.5);
        met &= compare("48 KB, a TLS upstream", AgentTraffic.request("tls:bench", Workload.AGENT_BYTES), tlsRelay, 0.3);
        hook();
        long stored = toolgate.awaitEvents(answered);
        long blocked = toolgate.number("select count(*) from events where outcome <> 'allowed'");
        return Figures.report(
                        stored >= answered && blocked == 1,
                        "%,d events stored for %,d replies; %d blocked, of 1 that should be"
                                .formatted(stored, answered, blocked))
                && met;
    }

    private boolean compare(String name, String request, String relay, double target)
            throws IOException, InterruptedException {
        own(request, CONNECTIONS, 5 * seconds);
        double[] ours = new double[ROUNDS];
        double[] theirs = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            ours[round] = own(request, CONNECTIONS, seconds).rate();
            theirs[round] = other(relay, request, CONNECTIONS).rate();
        }
        return report(name, Figures.median(DoubleStream.of(ours)), Figures.median(DoubleStream.of(theirs)), target);
    }

    private static boolean report(String name, double own, double nginx, double target) {
        return Figures.report(
                own >= target * nginx,
                "%s: %,.0f a second, nginx %,.0f: %.2f (target %.2f)".formatted(name, own, nginx, own / nginx, target));
    }

    private void hook() throws IOException, InterruptedException {
        Target hook = toolgate.proxy().at("/hooks/claude-code");
        if (!hook.send(HOOK.formatted("git push --force")).body().contains("deny"))
            throw new IOException("A force push got through.");
        String payload = HOOK.formatted("cd web && npm test 2>&1 | tail -20");
        answered += 1 + wrk.run(hook, payload, 1, 3 * seconds).requests();
        Wrk.Result timed = wrk.run(hook, payload, 1, seconds);
        answered += timed.requests();
        System.out.printf("A hook's round trip: %.2f ms%n", timed.medianMillis());
    }

    private Wrk.Result own(String request, int connections, int duration) throws IOException, InterruptedException {
        Wrk.Result result = wrk.run(AgentTraffic.askedOf(toolgate.proxy()), request, connections, duration);
        answered += result.requests();
        return result;
    }

    private Wrk.Result other(String url, String request, int connections) throws IOException, InterruptedException {
        return wrk.run(AgentTraffic.askedOf(new Target("nginx", url)), request, connections, seconds);
    }
}
