package dev.toolgate.provider;

import dev.toolgate.policy.TextPattern;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.util.Map;
import java.util.concurrent.Executor;

/**
 * A model provider.
 *
 * @param aliases from a name that clients use to the provider's name
 * @param place on Vertex, the {@code /projects/P/locations/L} of Toolgate's own requests; or ""
 */
public record Upstream(
        String name, Api api, Access access, TextPattern models, Map<String, String> aliases, String place) {
    public Upstream(String name, Api api, Access access, TextPattern models, Map<String, String> aliases) {
        this(name, api, access, models, aliases, "");
    }
    /** A request for {@link #sender}, whose target starts at the base URL. */
    public Outbound request(HttpString method, String target, HeaderMap headers, byte[] body) {
        return new Outbound("Upstream '" + name + "'", access.baseUrl(), method, target, headers, body);
    }

    /** Gives each request its address and credential, and sends it on. {@code thread} is the transport's. */
    public Sender sender(Sender transport, Executor thread, Access.Grant grant) {
        return (request, listener) -> transport.sendWhenReady(access.apply(request, grant), thread, listener);
    }

    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
