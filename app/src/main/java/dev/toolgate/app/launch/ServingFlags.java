package dev.toolgate.app.launch;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wildfly.common.net.CidrAddress;
import org.wildfly.common.net.Inet;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of a node that serves more than its own machine: TLS, reverse proxies and the log's format. */
public final class ServingFlags {
    enum LogFormat {
        TEXT,
        JSON
    }

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "Serve HTTPS on both ports, with this PEM certificate and its chain.")
    private @Nullable String certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            description = "The certificate's private key, as PEM without a passphrase.")
    private @Nullable String key;

    @Option(
            names = "--trusted-proxies",
            paramLabel = "ADDRESSES",
            split = ",",
            converter = Range.class,
            description =
                    "Reverse proxies whose X-Forwarded-* headers count. Comma-separated addresses, or ranges such as 10.0.0.0/8.")
    private List<CidrAddress> trustedProxies = new ArrayList<>();

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            converter = BaseUrl.class,
            description = "Where agents reach the proxy, if not where it listens.")
    private @Nullable URI publicUrl;

    @Option(
            names = "--admin-public-url",
            paramLabel = "URL",
            converter = RootUrl.class,
            description = "Where operators reach the dashboard, if not where it listens.")
    private @Nullable URI adminPublicUrl;

    @Option(
            names = "--log-format",
            paramLabel = "text|json",
            description = "With json, each line is one JSON object. Default: text.")
    private LogFormat logFormat = LogFormat.TEXT;

    @Nullable
    Certificate readCertificate(Function<String, Path> paths) {
        if (certificate == null && key == null) return null;
        if (certificate == null || key == null) throw new StartFailure("TLS needs both --tls-cert and --tls-key.");
        return Certificate.read(paths.apply(certificate), paths.apply(key));
    }

    public boolean tls() {
        return certificate != null;
    }

    public List<CidrAddress> trustedProxies() {
        return List.copyOf(trustedProxies);
    }

    /** Without a slash at the end, like {@link #adminPublicUrl}. */
    public @Nullable URI publicUrl() {
        return publicUrl;
    }

    public @Nullable URI adminPublicUrl() {
        return adminPublicUrl;
    }

    public boolean jsonLog() {
        return logFormat == LogFormat.JSON;
    }

    @Nullable
    String publicHost() {
        return publicUrl == null ? null : publicUrl.getAuthority();
    }

    /** Behind a reverse proxy even a loopback listener has callers from elsewhere, so the default is to need a key. */
    @Nullable
    Boolean allowAnonymous(@Nullable Boolean given) {
        if (given != null) return given;
        return (publicUrl == null && trustedProxies.isEmpty()) ? null : false;
    }

    static final class Range implements ITypeConverter<CidrAddress> {
        @Override
        public CidrAddress convert(String text) {
            String range = text.contains("/") ? text.strip() : text.strip() + (text.contains(":") ? "/128" : "/32");
            var fault =
                    new TypeConversionException("'" + text + "' is not an IP address, or a range such as 10.0.0.0/8");
            try {
                CidrAddress parsed = Inet.parseCidrAddress(range);
                if (parsed != null) return parsed;
            } catch (IllegalArgumentException e) {
                fault.initCause(e);
            }
            throw fault;
        }
    }

    static final class BaseUrl implements ITypeConverter<URI> {
        /** Narrow, since the URL is pasted into shell commands and configuration files as it stands. */
        private static final Pattern SHAPE =
                Pattern.compile("https?://([A-Za-z0-9.-]+|\\[[0-9A-Fa-f:]+])(:\\d{1,5})?(/[\\w.~-]+)*");

        @Override
        public URI convert(String text) {
            String url = text.strip().replaceFirst("/$", "");
            if (!SHAPE.matcher(url).matches())
                throw new TypeConversionException(
                        "it must be a URL such as https://gate.example.com, with no user or query");
            return URI.create(url);
        }
    }

    static final class RootUrl implements ITypeConverter<URI> {
        @Override
        public URI convert(String text) {
            URI url = new BaseUrl().convert(text);
            if (!url.getPath().isEmpty())
                throw new TypeConversionException("the dashboard cannot be served under a path");
            return url;
        }
    }
}
