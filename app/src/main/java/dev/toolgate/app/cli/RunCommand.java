package dev.toolgate.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.launch.ListenAddress;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Starts an agent so that its model's traffic goes through a running Toolgate. It changes none of the user's files. */
@Command(
        header = "Start claude, codex or gemini through a running Toolgate.",
        customSynopsis = "toolgate run [--url URL] [--ca-cert FILE] -- AGENT [ARGUMENT...]",
        footer = "%nAn agent's key is read from TOOLGATE_KEY.")
final class RunCommand implements Callable<Integer> {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The proxy's address. Default: this machine's, on TOOLGATE_PORT or 4000.")
    private @Nullable String url;

    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            description = "PEM certificates to trust for https. The agent is told of them too.")
    private @Nullable Path trusted;

    @Parameters(arity = "1..*", paramLabel = "AGENT", description = "The agent's command, with its own arguments.")
    private List<String> command = new ArrayList<>();

    private final Terminal terminal;

    RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        Options local = terminal.options(List.of());
        ListenAddress proxy = local.proxyAddress();
        String base = requireNonNullElse(url, proxy.url(local.serving().tls(), proxy.port()))
                .replaceFirst("/+$", "");
        if (!base.matches("https?://[\\w.:\\[\\]/-]+"))
            throw new StartFailure("--url must be an address such as http://127.0.0.1:4000.");
        AgentLaunch launch = AgentLaunch.of(command, base, terminal.environment(), trusted);
        requireUp(base);
        var builder = new ProcessBuilder(launch.command()).inheritIO();
        builder.environment().clear();
        builder.environment().putAll(launch.environment());
        try {
            Process agent = builder.start();
            // Ctrl-C reaches both processes, and what it means is the agent's business.
            Runtime.getRuntime().addShutdownHook(new Thread(() -> agent.onExit().join()));
            return agent.waitFor();
        } catch (IOException e) {
            throw new StartFailure("Cannot start " + command.get(0) + ". Is it installed, and on PATH?", e);
        }
    }

    private void requireUp(String base) {
        String cause;
        try {
            HttpURLConnection health = open(base + "/healthz");
            // Another server may have that route too, and the agent's key would go to it.
            if (health.getResponseCode() == 200 && open(base + "/").getHeaderField("X-Toolgate-Request-Id") != null)
                return;
            cause = health.getResponseCode() == 200
                    ? "something else answers there"
                    : "it answers " + health.getResponseCode();
        } catch (SSLException e) {
            throw new StartFailure(
                    "No TLS connection to " + base
                            + ", so the agent was not started. A certificate of your own needs --ca-cert, and must be made out to that name.",
                    e);
        } catch (IOException | IllegalArgumentException e) {
            cause = "nothing answers there";
        }
        throw new StartFailure("Toolgate is not up at " + base + ": " + cause
                + ". The agent was not started. Run toolgate --protect first, or give --url.");
    }

    private HttpURLConnection open(String address) throws IOException {
        var connection = (HttpURLConnection) URI.create(address).toURL().openConnection();
        connection.setConnectTimeout((int) PATIENCE.toMillis());
        connection.setReadTimeout((int) PATIENCE.toMillis());
        if (trusted != null && connection instanceof HttpsURLConnection secure)
            secure.setSSLSocketFactory(OwnTrust.in(trusted).getSocketFactory());
        return connection;
    }
}
