package dev.toolgate.app;

import dev.toolgate.app.access.FirstAdmin;
import dev.toolgate.app.cli.Subcommands;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import picocli.CommandLine;

/** The {@code toolgate} command. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Toolgate {
    private Toolgate() {}

    public static void main(String[] args) {
        if (Subcommands.isOneIn(args)) System.exit(Subcommands.run(args));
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

    private static void serve(Options given, String[] args) {
        Options options = given.demo() ? DemoStart.options(given, args) : given;
        Node node = new Node(options);
        Runtime.getRuntime().addShutdownHook(new Thread(node::close, "toolgate-stop"));
        // Held so that an early Ctrl-C cannot come between making the first password and showing it.
        synchronized (node) {
            if (options.demo()) DemoStart.run(node, options);
            else node.start();
            greet(node);
            if (options.demo())
                System.out.println(
                        "This is a demo: the agents and models are scripted, and all is deleted when it stops.\n");
        }
    }

    private static void greet(Node node) {
        String password = node.bean(FirstAdmin.class)
                .createIfAlone()
                .map(generated -> "password " + generated + "  (shown only this once)")
                .orElse("with your password");
        System.out.printf("""
                Toolgate is ready. Ctrl-C stops it.

                  Dashboard   %s
                  Log in as   admin, %s
                  Base URL    %s/v1  for OpenAI clients
                              %3$s     for Anthropic clients

                """, node.adminUrl(), password, node.proxyUrl());
    }

    private static void exit(int status, String message) {
        System.err.println("toolgate: " + message);
        System.exit(status);
    }
}
