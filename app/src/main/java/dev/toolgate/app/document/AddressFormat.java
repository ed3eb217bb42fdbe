package dev.toolgate.app.document;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.transport.Endpoint;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What upstreams and MCP servers share: a URL, and headers whose values no fault repeats. */
final class AddressFormat {
    private static final Pattern PROTOCOL_HEADERS = Pattern.compile(
            "(?i)host|connection|upgrade|accept|accept-encoding|transfer-encoding|content-(?:length|type|encoding)|last-event-id|mcp-(?:session-id|protocol-version|method|name)");

    private AddressFormat() {}

    /**
     * @param example completes "must be http:// or https://"
     * @param secrets the keys where a secret belongs
     */
    static URI url(Value value, String text, String example, String secrets) {
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("is not a URL: " + e.getReason(), e);
        }
        if (url.getRawAuthority() != null && url.getRawAuthority().contains("@"))
            throw new IllegalArgumentException("must not hold a user or password: use " + secrets);
        Endpoint endpoint = text.startsWith("http") ? Endpoint.find(url) : null;
        if (endpoint == null) throw new IllegalArgumentException("must be http:// or https://" + example);
        if (url.getRawFragment() != null) throw new IllegalArgumentException("must not hold a fragment");
        if (endpoint.tls() && url.getHost() == null)
            throw new IllegalArgumentException(
                    "no certificate can be made out to this host name: use http://, or a name without '_'");
        if (url.getRawQuery() != null && !url.getRawQuery().matches("api-version=[\\w.-]+"))
            value.warn("its query is shown and exported, so a key belongs in " + secrets);
        return url;
    }

    static Map<String, String> headers(Value headers) {
        Map<String, String> read = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.entries().forEach((name, value) -> {
            if (!name.matches("[\\w!#$%&'*+.^`|~-]+"))
                headers.fault("a header's name holds only letters, digits and '-'");
            else if (PROTOCOL_HEADERS.matcher(name).matches())
                value.fault("belongs to the protocol, so it cannot be set");
            else if (read.put(name, requireNonNullElse(value.read(UpstreamFormat::key), "")) != null)
                value.fault("is set twice");
        });
        return Map.copyOf(read);
    }
}
