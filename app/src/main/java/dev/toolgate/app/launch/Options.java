package dev.toolgate.app.launch;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.policy.Action;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.server.ProxySettings;
import dev.toolgate.transport.ForwardProxies;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The flags and environment of this start. A flag declared here, or in a mixin, gets its variable by itself. */
@Command(
        name = "toolgate",
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        description = "Decides which tools an AI agent may see and call.")
public final class Options {
    private final Map<String, String> environment;
    private final VerifierFlags verifierFlags = new VerifierFlags();
    private final OidcFlags oidc = new OidcFlags();

    @Option(
            names = "--demo",
            description = "Run scripted agents and a scripted provider, in a throwaway data folder. Needs no key.")
    private boolean demo;

    @Option(
            names = "--protect",
            description = "Enforce the recommended policies: no destructive commands, no secret files, no secrets out.")
    private boolean protect;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A YAML or JSON document, imported if it changed since its last import.")
    private @Nullable String config;

    @Option(
            names = "--allowed-tools",
            paramLabel = "REGEXES",
            converter = ToolPatterns.class,
            description =
                    "Tools to allow, ahead of every policy and of --blocked-tools. Comma-separated regexes, found anywhere in a name, in any case.")
    private List<TextPattern> allowedTools = new ArrayList<>();

    @Option(
            names = "--blocked-tools",
            paramLabel = "REGEXES",
            converter = ToolPatterns.class,
            description = "Tools to block, ahead of every policy. Written the same way.")
    private List<TextPattern> blockedTools = new ArrayList<>();

    @Option(
            names = "--default-policy",
            paramLabel = "allow|deny",
            converter = FlagValues.DefaultPolicy.class,
            description =
                    "For all other tools: deny blocks them, allow leaves them to the stored policies. Default: allow.")
    private Action defaultPolicy = Action.ALLOW;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen. Default: 127.0.0.1.")
    private String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "PORT",
            converter = FlagValues.Port.class,
            description = "The proxy's port; 0 for any free one. Default: 4000.")
    private int port = 4000;

    @Option(
            names = "--admin-host",
            paramLabel = "ADDRESS",
            description = "Where the dashboard listens. Default: as --host.")
    private @Nullable String adminHost;

    @Option(
            names = "--admin-port",
            paramLabel = "PORT",
            converter = FlagValues.Port.class,
            description = "The port of the dashboard and admin API. Default: 8080.")
    private int adminPort = 8080;

    @Option(
            names = "--allow-anonymous",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = "true|false",
            description = "Serve callers that have no agent key. Default: on a loopback address alone.")
    private @Nullable Boolean allowAnonymous;

    @Option(
            names = "--data-dir",
            paramLabel = "FOLDER",
            description = "Holds the embedded database and generated secrets. Default: ~/.toolgate.")
    private String dataDir = "~/.toolgate";

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An outside PostgreSQL: postgres://user:password@host/db, or a JDBC URL.")
    private @Nullable String databaseUrl;

    @Option(
            names = "--max-request-size",
            paramLabel = "SIZE",
            converter = FlagValues.Size.class,
            description = "The largest request, once unpacked. Default: 64MiB.")
    private int maxRequestBytes = ProxySettings.MAX_REQUEST_BYTES;

    @Option(
            names = "--max-call-size",
            paramLabel = "SIZE",
            converter = FlagValues.Size.class,
            description = "A larger tool call is denied. Default: 16MiB.")
    private int maxCallBytes = ProxySettings.MAX_CALL_BYTES;

    @Option(
            names = "--max-event-size",
            paramLabel = "SIZE",
            converter = FlagValues.Size.class,
            description = "How much of a call's arguments is recorded. Default: 64KiB.")
    private int maxEventBytes = 64 << 10;

    @Option(
            names = "--spool-size",
            paramLabel = "SIZE",
            converter = FlagValues.DiskSize.class,
            description = "The disk space for calls that wait for the database. Default: 1GiB.")
    private long spoolBytes = 1 << 30;

    @Option(
            names = "--retention",
            paramLabel = "DAYS",
            converter = FlagValues.Days.class,
            description = "How long calls and verifications are kept, or forever. Default: 30d.")
    private int retentionDays = 30;

    @Option(
            names = "--keep-openings",
            arity = "1",
            paramLabel = "true|false",
            description = "Keep the start of each conversation's first request, masked. Default: true.")
    private boolean keepOpenings = true;

    @Option(
            names = "--upstream-timeout",
            paramLabel = "TIME",
            converter = FlagValues.Time.class,
            description = "How long a provider, or a client in mid-request, may be silent. Default: 10m.")
    private Duration upstreamTimeout = ProxySettings.UPSTREAM_TIMEOUT;

    @Option(
            names = "--keep-alive",
            paramLabel = "TIME",
            converter = FlagValues.Time.class,
            description = "The time between keep-alives while a stream is held. Default: 15s.")
    private Duration keepAlive = ProxySettings.KEEP_ALIVE;

    @CommandLine.Mixin
    private final ServingFlags serving = new ServingFlags();

    private Options(Map<String, String> environment) {
        this.environment = Map.copyOf(environment);
    }

    /** A parser whose {@code getCommand()} is the options. */
    public static CommandLine commandLine(Map<String, String> environment) {
        Options options = new Options(environment);
        CommandLine command = new CommandLine(options);
        command.addMixin("oidc", options.oidc);
        options.verifierFlags.specs().forEach(command.getCommandSpec()::addOption);
        command.getCommandSpec()
                .addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build());
        HelpText.install(command);
        return command.setUsageHelpLongOptionsMaxWidth(32)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setDefaultValueProvider(argument -> argument instanceof OptionSpec flag && !flag.usageHelp()
                        ? variablesOf(flag).stream()
                                .map(options::variable)
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElse(null)
                        : null);
    }

    /** One line on a bad flag. An unknown flag's value is left out, since it may be a secret. */
    public static String explain(ParameterException fault) {
        if (fault instanceof UnmatchedArgumentException unknown
                && !unknown.getUnmatched().isEmpty()) {
            String first = unknown.getUnmatched().get(0);
            return (first.startsWith("-") ? "Unknown flag " + first.split("=", 2)[0] : "A value has no flag before it")
                    + ". See toolgate --help.";
        }
        String variable = fault.getArgSpec() instanceof OptionSpec flag
                ? " (or " + String.join(" or ", variablesOf(flag)) + ")"
                : "";
        return String.valueOf(fault.getMessage())
                        .replaceFirst("(?<=^Invalid value for option '[a-z-]{1,60}')(?: \\([A-Z]+\\))?", variable)
                + ". See toolgate --help.";
    }

    /** The first that is set wins. The verifier's flags also have the names that llm-interactive-proxy reads. */
    private static List<String> variablesOf(OptionSpec flag) {
        String bare = flag.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
        return flag.longestName().startsWith(VerifierFlags.PREFIX)
                ? List.of("TOOLGATE_" + bare, bare)
                : List.of("TOOLGATE_" + bare);
    }

    /** An environment variable; an empty one counts as unset. */
    public @Nullable String variable(String name) {
        String value = environment.get(name);
        return value == null || value.isBlank() ? null : value;
    }

    public boolean demo() {
        return demo;
    }

    public boolean protect() {
        return protect;
    }

    public ListenAddress proxyAddress() {
        return new ListenAddress(host, port, "--port");
    }

    public ListenAddress adminAddress() {
        return new ListenAddress(requireNonNullElse(adminHost, host), adminPort, "--admin-port");
    }

    public Path dataDir() {
        if (dataDir.isBlank()) throw new StartFailure("--data-dir is empty. Give it a folder.");
        return path(dataDir);
    }

    public @Nullable Path config() {
        if (config == null) return null;
        if (config.isBlank()) throw new StartFailure("--config is empty. Give it a file.");
        return path(config);
    }

    /** A shell leaves the tilde of {@code --data-dir=~/x} as it is, so it is expanded here. */
    private Path path(String text) {
        String home = requireNonNullElse(variable("HOME"), System.getProperty("user.home"));
        return Path.of(text.equals("~") || text.startsWith("~/") ? home + text.substring(1) : text);
    }

    public OidcFlags oidc() {
        return oidc;
    }

    public VerifierFlags verifierFlags() {
        return verifierFlags;
    }

    public ToolFlags toolFlags() {
        return new ToolFlags(terms(allowedTools), terms(blockedTools), defaultPolicy == Action.DENY);
    }

    private static List<Term> terms(List<TextPattern> repeated) {
        return repeated.stream().flatMap(pattern -> pattern.terms().stream()).toList();
    }

    public @Nullable String databaseUrl() {
        return databaseUrl;
    }

    public long spoolBytes() {
        return spoolBytes;
    }

    /** Zero if records are kept for ever. */
    public int retentionDays() {
        return retentionDays;
    }

    public boolean keepsOpenings() {
        return keepOpenings;
    }

    public int maxEventBytes() {
        return maxEventBytes;
    }

    public ServingFlags serving() {
        return serving;
    }

    /** Null without TLS. Throws {@link StartFailure}. */
    public @Nullable Certificate readCertificate() {
        return serving.readCertificate(this::path);
    }

    public ProxySettings proxySettings(@Nullable Certificate certificate) {
        return new ProxySettings(
                host,
                port,
                certificate == null ? null : certificate.bundle().createSslContext(),
                serving.publicHost(),
                serving.allowAnonymous(allowAnonymous),
                Runtime.getRuntime().maxMemory(),
                maxRequestBytes,
                maxCallBytes,
                upstreamTimeout,
                keepAlive,
                ProxySettings.MAX_UPSTREAM_REQUESTS,
                forwardProxies());
    }

    public ForwardProxies forwardProxies() {
        return forwardProxies(environment);
    }

    public static ForwardProxies forwardProxies(Map<String, String> environment) {
        try {
            return new ForwardProxies(environment);
        } catch (IllegalArgumentException e) {
            throw new StartFailure(e.getMessage() + ".", e);
        }
    }
}
