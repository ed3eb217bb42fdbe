package dev.toolgate.app.launch.listener;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.wildfly.common.net.CidrAddress;
import org.wildfly.common.net.Inet;

/**
 * Takes the client's address, scheme and host from a trusted proxy's headers. Undertow's own handler believes the first
 * address in the list, which the client may have written.
 */
record Forwarded(List<CidrAddress> trusted, HttpHandler next) implements HttpHandler {
    private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[0-9A-Fa-f:]+])(:\\d{1,5})?");

    @Override
    public void handleRequest(HttpServerExchange exchange) throws Exception {
        InetAddress peer = exchange.getSourceAddress().getAddress();
        if (trusts(peer)) {
            HeaderMap headers = exchange.getRequestHeaders();
            exchange.setSourceAddress(
                    new InetSocketAddress(client(peer, nearestFirst(headers, Headers.X_FORWARDED_FOR)), 0));
            nearestFirst(headers, Headers.X_FORWARDED_PROTO).stream()
                    .findFirst()
                    .filter(scheme -> scheme.equals("https") || scheme.equals("http"))
                    .ifPresent(exchange::setRequestScheme);
            nearestFirst(headers, Headers.X_FORWARDED_HOST).stream()
                    .findFirst()
                    .filter(HOST.asMatchPredicate())
                    .ifPresent(host -> headers.put(Headers.HOST, host));
        }
        next.handleRequest(exchange);
    }

    /** The nearest hop that is no trusted proxy. */
    private InetAddress client(InetAddress peer, List<String> hops) throws UnknownHostException {
        InetAddress client = peer;
        for (String hop : hops) {
            InetAddress before = Inet.parseInetAddress(hop);
            if (before == null || !trusts(client)) break;
            // Anew, since the parser gives an IPv6 address a scope, which would show in its text.
            client = InetAddress.getByAddress(before.getAddress());
        }
        return client;
    }

    private boolean trusts(InetAddress address) {
        return trusted.stream().anyMatch(range -> range.matches(address));
    }

    private static List<String> nearestFirst(HeaderMap headers, HttpString name) {
        List<String> values = new ArrayList<>();
        for (String line : headers.eachValue(name)) {
            for (String value : line.split(",", -1)) values.add(value.strip());
        }
        Collections.reverse(values);
        return values;
    }
}
