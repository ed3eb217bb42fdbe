package dev.toolgate.app;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.demo.Demo;
import dev.toolgate.demo.PastCall;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Past;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine;

/** What {@code --demo} adds to a start: a throwaway data folder before it, and the scripted agents after. */
final class DemoStart {
    private static final String ADMIN_KEY = "TOOLGATE_ADMIN_KEY";

    private DemoStart() {}

    /** The same flags, with a new data folder and an admin key for the demo to set itself up with. */
    static Options options(Options given, String[] args) {
        if (given.databaseUrl() != null || given.config() != null) {
            throw new StartFailure(
                    "--demo brings its own database and configuration. Leave out --database-url and --config.");
        }
        if (given.serving().tls()) throw new StartFailure("The demo's agents speak plain HTTP. Leave out --tls-cert.");
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.put(
                ADMIN_KEY,
                requireNonNullElse(given.variable(ADMIN_KEY), UUID.randomUUID().toString()));
        try {
            CommandLine command = Options.commandLine(environment);
            command.parseArgs(Stream.concat(
                            Stream.of(args), Stream.of("--data-dir=" + Files.createTempDirectory("toolgate-demo")))
                    .toArray(String[]::new));
            return command.getCommand();
        } catch (IOException e) {
            throw new StartFailure("Cannot make a folder for the demo: " + e.getMessage(), e);
        }
    }

    static void run(Node node, Options options) {
        node.own(() -> FileSystemUtils.deleteRecursively(options.dataDir()));
        node.start();
        try {
            node.own(new Demo(node.adminUrl(), requireNonNull(options.variable(ADMIN_KEY))))
                    .play(node.proxyUrl());
            recordLastWeek(node);
        } catch (IOException | InterruptedException e) {
            throw new StartFailure("The demo could not be set up: " + e.getMessage(), e);
        }
    }

    /** The demo's own policies judge these calls, so its charts and replays agree with them. */
    private static void recordLastWeek(Node node) {
        Snapshot snapshot = node.bean(LiveSnapshot.class).get();
        Evaluator evaluator = snapshot.tenant(Tenant.DEFAULT).evaluator();
        Map<String, Past> pasts = new HashMap<>();
        for (PastCall past : PastCall.week(Instant.now())) {
            boolean mcp = !past.server().isEmpty();
            var from = new Context(
                    UUID.randomUUID().toString(),
                    snapshot.revision(),
                    Tenant.DEFAULT,
                    past.agent(),
                    true,
                    past.conversation(),
                    mcp ? Surface.MCP : Surface.LLM,
                    mcp ? past.server() : past.upstream(),
                    past.model(),
                    past.model(),
                    mcp ? "" : "/srv/shop",
                    "");
            var call = new ToolCall(Tool.function(past.tool()), Arguments.parse(past.arguments()));
            Past before = pasts.getOrDefault(past.conversation(), Past.NONE);
            Evaluator.Judged judged = evaluator.judge(
                    from.scope(past.observed()),
                    call,
                    Situation.at(past.time(), from.folder()).after(before));
            Decision decision = judged.decision();
            if (decision.verdict() != Verdict.DENY) pasts.put(past.conversation(), before.with(judged.marks()));
            if (decision.verdict() == Verdict.ASK) decision = decision.settled(Verdict.ALLOW, "Approved by admin.");
            var unused =
                    node.bean(EventSink.class).record(new CallEvent(past.time(), from, Origin.CALL, call, decision));
        }
    }
}
