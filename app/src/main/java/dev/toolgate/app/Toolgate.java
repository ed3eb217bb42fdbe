package dev.toolgate.app;

import dev.toolgate.app.cli.Subcommands;
import dev.toolgate.app.launch.CheapCompiling;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.app.launch.logs.LogLayout;
import dev.toolgate.app.launch.logs.QueuedLog;
import dev.toolgate.guard.shell.Shell;
import dev.toolgate.json.Json;
import java.lang.management.ManagementFactory;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** The {@code toolgate} command. */
public final class Toolgate {
    private Toolgate() {}

    public static void main(String[] args) {
        if (Subcommands.isOneIn(args)) {
            int status = Subcommands.run(args);
            QueuedLog.finish();
            System.exit(status);
        }
        loadAhead();
        CommandLine command = Options.commandLine(System.getenv());
        try {
            command.parseArgs(args);
            if (command.isUsageHelpRequested()) System.out.print(Subcommands.usage(command));
            else serve(command.getCommand(), args);
        } catch (CommandLine.ParameterException e) {
            exit(2, Options.explain(e));
        } catch (StartFailure e) {
            exit(1, e.report());
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(Toolgate.class).error("The start failed", e);
            exit(1, "The start failed unexpectedly. The log has the cause.");
        }
    }

    /** What every start and the first call need, loaded on another core while the flags are read. */
    private static void loadAhead() {
        var loading = new Thread(
                () -> {
                    ManagementFactory.getPlatformMBeanServer();
                    Json.bytes(Json.object());
                    Shell.loadTables();
                },
                "load-ahead");
        loading.setDaemon(true);
        loading.start();
    }

    private static void serve(Options given, String[] args) {
        if (given.serving().jsonLog()) LogLayout.useJson();
        Options options = given.demo() ? DemoStart.options(given, args) : given;
        Node node = new Node(options);
        node.own(QueuedLog::finish);
        Runtime.getRuntime().addShutdownHook(new Thread(node::close, "toolgate-stop"));
        // Held so that an early Ctrl-C cannot come between making the first password and showing it.
        synchronized (node) {
            if (options.demo()) DemoStart.run(node, options);
            else CheapCompiling.during(node::start);
            node.whenWhole(() -> Greeting.give(node, options));
        }
    }

    private static void exit(int status, String message) {
        if (LogLayout.isJson()) {
            LoggerFactory.getLogger(Toolgate.class).error("{}", message);
            QueuedLog.finish();
        } else System.err.println("toolgate: " + message);
        System.exit(status);
    }
}
