package dev.toolgate.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** HTTPS_PROXY, HTTP_PROXY and NO_PROXY, in either case. A loopback address never goes through a proxy. */
final class ForwardProxies {
    private final @Nullable URI https;
    private final @Nullable URI http;
    private final List<String> exempt;

    ForwardProxies(Map<String, String> environment) {
        this.https = proxy(environment, "HTTPS_PROXY");
        this.http = proxy(environment, "HTTP_PROXY");
        this.exempt = Stream.of(
                        value(environment, "NO_PROXY").toLowerCase(Locale.ROOT).split("[,\\s]+"))
                .map(entry -> entry.replaceFirst("^\\*?\\.", ""))
                .filter(entry -> !entry.isEmpty())
                .toList();
    }

    @Nullable
    URI forAddress(URI address) {
        URI proxy = address.getScheme().equalsIgnoreCase("https") ? https : http;
        if (proxy == null || Loopback.names(address.getHost())) return null;
        String host = "." + address.getHost().toLowerCase(Locale.ROOT);
        String withPort = host + ":" + Connector.port(address);
        boolean direct = exempt.stream()
                .anyMatch(entry -> entry.equals("*") || host.endsWith("." + entry) || withPort.endsWith("." + entry));
        return direct ? null : proxy;
    }

    static void authorise(URI proxy, HeaderMap headers) {
        if (proxy.getUserInfo() == null) return;
        headers.put(
                Headers.PROXY_AUTHORIZATION,
                "Basic "
                        + Base64.getEncoder().encodeToString(proxy.getUserInfo().getBytes(UTF_8)));
    }

    private static @Nullable URI proxy(Map<String, String> environment, String name) {
        String value = value(environment, name);
        if (value.isEmpty()) return null;
        // The value is left out of the message: it may hold a password.
        String fault = name + " must look like http://host:port";
        try {
            URI proxy = new URI(value.contains("://") ? value : "http://" + value);
            if (proxy.getHost() == null || !proxy.getScheme().equalsIgnoreCase("http"))
                throw new IllegalArgumentException(fault);
            return proxy;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(fault);
        }
    }

    private static String value(Map<String, String> environment, String name) {
        return environment
                .getOrDefault(name.toLowerCase(Locale.ROOT), environment.getOrDefault(name, ""))
                .strip();
    }
}
