package dev.toolgate.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.io.IOException;
import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** HTTPS_PROXY, HTTP_PROXY and NO_PROXY, in either case. A loopback address never goes through a proxy. */
public final class ForwardProxies {
    /** @param login {@code user:password}, if the proxy takes one */
    record Via(Endpoint endpoint, @Nullable String login) {
        void authorise(HeaderMap headers) {
            if (login != null) headers.put(Headers.PROXY_AUTHORIZATION, basic(login));
        }

        @Override
        public String toString() {
            return endpoint.authority();
        }
    }

    private final @Nullable Via https;
    private final @Nullable Via http;
    private final List<String> exempt;

    /** Throws IllegalArgumentException, with words for the operator. */
    public ForwardProxies(Map<String, String> environment) {
        this.https = proxy(environment, "HTTPS_PROXY");
        this.http = proxy(environment, "HTTP_PROXY");
        this.exempt = Stream.of(
                        value(environment, "NO_PROXY").toLowerCase(Locale.ROOT).split("[,\\s]+"))
                .map(entry -> entry.replaceFirst("^\\*?\\.", ""))
                .filter(entry -> !entry.isEmpty())
                .toList();
    }

    @Nullable
    Via to(Endpoint address) {
        Via proxy = address.tls() ? https : http;
        if (proxy == null || Loopback.names(address.host())) return null;
        String host = "." + address.host();
        String withPort = "." + address.authority();
        boolean direct = exempt.stream()
                .anyMatch(entry -> entry.equals("*") || host.endsWith("." + entry) || withPort.endsWith("." + entry));
        return direct ? null : proxy;
    }

    /** For {@code java.net.http}, which takes a proxy's login as this header. Null where none is needed. */
    public @Nullable String authorization(URI address) {
        Via proxy = to(Endpoint.of(address));
        return proxy == null || proxy.login() == null ? null : basic(proxy.login());
    }

    /** Makes the JDK's own HTTP clients, and so the libraries that use them, take the same way out, and send no POST twice. */
    public void applyToJdk() {
        System.setProperty("sun.net.http.retryPost", "false");
        if (https == null && http == null) return; // Otherwise the JDK sends no password with a CONNECT.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
        ProxySelector.setDefault(new ProxySelector() {
            @Override
            public List<Proxy> select(URI address) {
                Via proxy = to(address);
                return List.of(
                        proxy == null
                                ? Proxy.NO_PROXY
                                : new Proxy(
                                        Proxy.Type.HTTP,
                                        InetSocketAddress.createUnresolved(
                                                proxy.endpoint().host(),
                                                proxy.endpoint().port())));
            }

            @Override
            public void connectFailed(URI address, SocketAddress proxy, IOException cause) {}
        });
        Authenticator.setDefault(new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                Via proxy = getRequestorType() == RequestorType.PROXY
                        ? to(URI.create(getRequestingURL().toString()))
                        : null;
                if (proxy == null || proxy.login() == null) return null;
                String[] login = (proxy.login() + (proxy.login().contains(":") ? "" : ":")).split(":", 2);
                return new PasswordAuthentication(login[0], login[1].toCharArray());
            }
        });
    }

    private @Nullable Via to(URI address) {
        Endpoint endpoint = Endpoint.find(address);
        return endpoint == null ? null : to(endpoint);
    }

    private static String basic(String login) {
        return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    }

    private static @Nullable Via proxy(Map<String, String> environment, String name) {
        String value = value(environment, name);
        if (value.isEmpty()) return null;
        // The value is left out of the message: it may hold a password.
        String fault = name + " must look like http://host:port";
        try {
            URI proxy = new URI(value.contains("://") ? value : "http://" + value);
            Endpoint endpoint = Endpoint.find(proxy);
            if (endpoint == null || endpoint.tls()) throw new IllegalArgumentException(fault);
            int at = proxy.getAuthority().lastIndexOf('@');
            return new Via(endpoint, at < 0 ? null : proxy.getAuthority().substring(0, at));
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
