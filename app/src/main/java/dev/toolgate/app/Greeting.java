package dev.toolgate.app;

import dev.toolgate.app.access.FirstAdmin;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.logs.LogLayout;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says that a node is ready, where it is, and how to log in the first time. */
final class Greeting {
    private static final Logger LOG = LoggerFactory.getLogger(Greeting.class);

    private Greeting() {}

    static void give(Node node, Options options) {
        Optional<String> password = node.bean(FirstAdmin.class).createIfAlone();
        if (LogLayout.isJson()) {
            log(
                    node,
                    password.map(generated -> node.bean(DataFolder.class).keep("first-password", generated))
                            .orElse(null));
            return;
        }
        System.out.printf(
                """
                Toolgate is ready. Ctrl-C stops it.

                  Dashboard   %s
                  Log in as   admin, %s
                  Base URL    %s/v1  for OpenAI clients
                              %3$s     for Anthropic and Gemini clients

                """,
                node.publicAdminUrl(),
                password.map(generated -> "password " + generated + "  (shown only this once)")
                        .orElse("with your password"),
                node.publicProxyUrl());
        if (options.demo())
            System.out.println(
                    "This is a demo: the agents and models are scripted, and all is deleted when it stops.\n");
    }

    /** JSON lines are shipped and kept, so they name the file of a generated password and never hold it. */
    private static void log(Node node, @Nullable Path passwordFile) {
        LOG.atInfo()
                .addKeyValue("url", node.publicProxyUrl())
                .addKeyValue("admin_url", node.publicAdminUrl())
                .addKeyValue("port", URI.create(node.proxyUrl()).getPort())
                .addKeyValue("admin_port", URI.create(node.adminUrl()).getPort())
                .log("Toolgate is ready.");
        if (passwordFile != null)
            LOG.warn("The password of the operator admin is in {}. Read it, then delete the file.", passwordFile);
    }
}
