package dev.toolgate.transport;

import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.net.URI;

/**
 * A request to a provider or an MCP server.
 *
 * @param peer how errors name it, such as "Upstream 'openai'"
 * @param base gives the scheme, host and port
 * @param target the path and query
 * @param repeatable whether it may be sent again when a pooled connection turns out to be closed
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies are large, and requests are never compared.
public record Outbound(
        String peer, URI base, HttpString method, String target, HeaderMap headers, byte[] body, boolean repeatable) {
    public Outbound withBody(byte[] other) {
        return new Outbound(peer, base, method, target, headers, other, repeatable);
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
