package dev.toolgate.transport;

import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A request to a provider or an MCP server.
 *
 * @param peer how errors name it, such as "Upstream 'openai'"
 * @param base gives the scheme, host and port
 * @param target the path and query
 * @param amended whether it holds words that its client has not seen
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies are large, and requests are never compared.
public record Outbound(
        String peer, URI base, HttpString method, String target, HeaderMap headers, byte[] body, boolean amended) {
    public Outbound(String peer, URI base, HttpString method, String target, HeaderMap headers, byte[] body) {
        this(peer, base, method, target, headers, body, false);
    }

    public Outbound withBody(byte[] other) {
        return new Outbound(peer, base, method, target, headers, other, amended);
    }

    public Outbound amendedTo(byte[] other) {
        return new Outbound(peer, base, method, target, headers, other, true);
    }

    public Outbound withTarget(String other) {
        return new Outbound(peer, base, method, other, headers, body, amended);
    }

    /** The same request at an address that the peer gave, which may be relative. Null if that is not the peer's own. */
    public @Nullable Outbound withinOrigin(String address) {
        try {
            URI next = new URI(base.getScheme() + "://" + base.getRawAuthority() + target).resolve(new URI(address));
            if (address.isEmpty() || !Endpoint.of(base).equals(Endpoint.find(next))) return null;
            String path = address.startsWith("?") ? target.split("\\?", 2)[0] : next.getRawPath();
            return withTarget((path.isEmpty() ? "/" : path) + Queries.join(next.getRawQuery(), ""));
        } catch (URISyntaxException e) {
            return null;
        }
    }

    public Outbound withHeader(HttpString name, String value) {
        HeaderMap more = new HeaderMap();
        more.putAll(headers);
        return new Outbound(peer, base, method, target, more.put(name, value), body, amended);
    }

    /** For whoever outlives the sending: the body is most of what an open stream would keep. */
    public Outbound withoutBody() {
        return withBody(new byte[0]);
    }

    @Override
    public String toString() {
        return "Request to " + peer;
    }
}
