package dev.toolgate.app.launch;

import dev.toolgate.transport.Loopback;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The {@code --oidc-*} flags, for single sign-on. */
public final class OidcFlags {
    @Option(
            names = "--oidc-issuer",
            paramLabel = "URL",
            description = "The OpenID Connect provider. Unset: passwords alone.")
    private String issuer = "";

    @Option(names = "--oidc-client-id", paramLabel = "ID", description = "Toolgate's client id there.")
    private String clientId = "";

    @Option(
            names = "--oidc-scopes",
            paramLabel = "SCOPES",
            description = "What to ask for beside openid. Default: profile,email.")
    private String scopes = "profile,email";

    @Option(
            names = "--oidc-role-claim",
            paramLabel = "CLAIM",
            description = "The claim whose values give a role. Default: groups.")
    private String roleClaim = "groups";

    @Option(
            names = "--oidc-admins",
            paramLabel = "VALUES",
            description = "Its values that make an admin, separated by commas.")
    private String admins = "";

    @Option(names = "--oidc-editors", paramLabel = "VALUES", description = "Those that make an editor.")
    private String editors = "";

    @Option(
            names = "--oidc-viewers",
            paramLabel = "VALUES",
            description = "Those that make a viewer. Anyone else is refused.")
    private String viewers = "";

    OidcFlags() {}

    /** Throws {@link StartFailure} if the flags do not fit together. */
    public void check() {
        boolean mapsRoles =
                !admins().isEmpty() || !editors().isEmpty() || !viewers().isEmpty();
        if (!configured()) {
            if (mapsRoles || !clientId.isBlank()) throw new StartFailure("Single sign-on needs --oidc-issuer.");
            return;
        }
        if (!isSafe(issuer()))
            throw new StartFailure(
                    "--oidc-issuer must be an https URL without a user or a query. Plain http is for this machine alone.");
        if (clientId.isBlank()) throw new StartFailure("--oidc-issuer needs --oidc-client-id.");
        if (!mapsRoles)
            throw new StartFailure(
                    "--oidc-issuer needs --oidc-admins, --oidc-editors or --oidc-viewers, or everyone would be refused.");
    }

    public boolean configured() {
        return !issuer.isBlank();
    }

    public String issuer() {
        return issuer.strip();
    }

    public String clientId() {
        return clientId.strip();
    }

    public List<String> scopes() {
        return each("openid," + scopes.replace(' ', ','));
    }

    public String roleClaim() {
        return roleClaim.strip();
    }

    public List<String> admins() {
        return each(admins);
    }

    public List<String> editors() {
        return each(editors);
    }

    public List<String> viewers() {
        return each(viewers);
    }

    private static List<String> each(String values) {
        return Stream.of(values.split(","))
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
    }

    private static boolean isSafe(String url) {
        try {
            URI uri = URI.create(url);
            return uri.getHost() != null
                    && uri.getUserInfo() == null
                    && uri.getQuery() == null
                    && uri.getFragment() == null
                    && ("https".equals(uri.getScheme())
                            || ("http".equals(uri.getScheme()) && Loopback.names(uri.getHost())));
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}
