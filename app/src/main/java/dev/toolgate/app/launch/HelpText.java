package dev.toolgate.app.launch;

import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lays out {@code --help}: the flags in groups, then the variables and examples. */
final class HelpText {
    /** By the flag that opens each group; a group runs on in the order of declaration. */
    private static final Map<String, String> HEADINGS = Map.of(
            "--demo",
            "Trying it",
            "--config",
            "Policies",
            "--host",
            "Listening",
            "--data-dir",
            "Storage",
            "--max-request-size",
            "Limits",
            "--oidc-issuer",
            "Single sign-on",
            "--tls-cert",
            "TLS, reverse proxies and the log",
            "--quality-verifier-model",
            "Verifier (each overrides the stored setting, in every tenant)",
            "--help",
            "Help");

    private static final String FOOTER = """

            Environment:
              Each flag has a variable, such as TOOLGATE_ADMIN_PORT for --admin-port. The flag wins.
              The verifier's also work without TOOLGATE_, as in QUALITY_VERIFIER_MODEL.
              Secrets have a variable alone:
              TOOLGATE_ADMIN_PASSWORD   Sets the password of the operator 'admin', when its value is new.
              TOOLGATE_ADMIN_KEY        A bearer key for the admin API, with the role admin.
              TOOLGATE_OIDC_CLIENT_SECRET
                                        The client secret for single sign-on.
              TOOLGATE_SECRET_KEY       Encrypts stored provider keys. Default: one in the data folder.

            Examples:
              Start, and set everything up in the dashboard:
                toolgate
              Load policies and upstreams from a file:
                toolgate --config toolgate.yaml
              Block some tools, whatever the stored policies say:
                toolgate --blocked-tools '^delete_,^bash$'
              Allow reading and nothing else:
                toolgate --allowed-tools '^read_,^list_' --default-policy deny
            """;

    private HelpText() {}

    static void install(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpText::flags);
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_FOOTER, help -> FOOTER);
    }

    private static String flags(Help help) {
        var text = new StringBuilder();
        for (OptionSpec flag : help.commandSpec().options()) {
            String heading = HEADINGS.get(flag.longestName());
            if (heading != null) text.append('\n').append(heading).append(":\n");
            Help.Layout row = help.createDefaultLayout();
            row.addOption(flag, help.parameterLabelRenderer());
            text.append(row);
        }
        return text.toString();
    }
}
