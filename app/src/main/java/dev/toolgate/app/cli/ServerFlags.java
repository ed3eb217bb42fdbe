package dev.toolgate.app.cli;

import dev.toolgate.app.launch.ListenAddress;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.snapshot.Tenant;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which running Toolgate a subcommand talks to. */
final class ServerFlags {
    static final String KEY_HELP = "The admin key is read from TOOLGATE_ADMIN_KEY.";

    @Option(names = "--tenant", paramLabel = "NAME", description = "Default: default.")
    private String tenant = Tenant.DEFAULT;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The dashboard's address. Default: this machine's, on TOOLGATE_ADMIN_PORT or 8080.")
    private @Nullable String url;

    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            description = "PEM certificates to trust for https, in place of the JDK's.")
    private @Nullable Path trusted;

    AdminClient client(Terminal terminal) {
        Options local = terminal.options(List.of());
        String key = local.variable("TOOLGATE_ADMIN_KEY");
        if (key == null)
            throw new StartFailure("Set TOOLGATE_ADMIN_KEY to an admin key of the Toolgate that is running.");
        // As from a shell variable that is not set. An export would take it for the default tenant.
        if (tenant.isBlank()) throw new StartFailure("--tenant is empty. Give it a name.");
        ListenAddress dashboard = local.adminAddress();
        return new AdminClient(
                url == null ? dashboard.url(local.serving().tls(), dashboard.port()) : url,
                key.strip(),
                tenant,
                trusted);
    }
}
