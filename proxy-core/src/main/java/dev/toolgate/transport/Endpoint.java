package dev.toolgate.transport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A URL's scheme, host and port. The host may hold an underscore, as a Compose service's name may and a URI's may not. */
public record Endpoint(boolean tls, String host, int port) {
    private static final Pattern AUTHORITY = Pattern.compile("(?:[^@]*@)?(\\w[\\w.-]*)(?::(\\d{1,5}))?");

    /** Null unless the URL is http or https, with a host and a port that can be. */
    public static @Nullable Endpoint find(URI url) {
        boolean tls = "https".equalsIgnoreCase(url.getScheme());
        if (!tls && !"http".equalsIgnoreCase(url.getScheme())) return null;
        String host = url.getHost();
        int port = url.getPort();
        if (host == null) {
            Matcher parts = AUTHORITY.matcher(requireNonNullElse(url.getRawAuthority(), ""));
            if (!parts.matches()) return null;
            host = parts.group(1);
            port = parts.group(2) == null ? -1 : Integer.parseInt(parts.group(2));
        }
        return port > 65_535
                ? null
                : new Endpoint(tls, host.toLowerCase(Locale.ROOT), port > 0 ? port : tls ? 443 : 80);
    }

    /** For a URL that was checked when it was configured. */
    public static Endpoint of(URI url) {
        return requireNonNull(find(url));
    }

    // A key of every request: a record's own methods are slow until they are fully compiled.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Endpoint that && tls == that.tls && port == that.port && host.equals(that.host);
    }

    @Override
    public int hashCode() {
        return 31 * host.hashCode() + port;
    }

    String authority() {
        return host + ":" + port;
    }
}
