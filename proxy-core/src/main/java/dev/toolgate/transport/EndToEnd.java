package dev.toolgate.transport;

import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which headers cross the proxy. */
public final class EndToEnd {
    private static final Set<HttpString> HOP_BY_HOP = Stream.of(
                    "Connection",
                    "Keep-Alive",
                    "Proxy-Authenticate",
                    "Proxy-Authorization",
                    "Proxy-Connection",
                    "TE",
                    "Trailer",
                    "Transfer-Encoding",
                    "Upgrade",
                    "HTTP2-Settings",
                    "Host",
                    "Content-Length",
                    "Expect",
                    "Alt-Svc")
            .map(HttpString::new)
            .collect(Collectors.toUnmodifiableSet());
    private static final String OWN = "X-Toolgate-";

    private EndToEnd() {}

    /** Copies all but the connection's own headers, and Toolgate's. */
    public static void copy(HeaderMap from, HeaderMap to) {
        for (HeaderValues values : from) {
            HttpString name = values.getHeaderName();
            if (!HOP_BY_HOP.contains(name) && !isOwn(name)) to.putAll(name, values);
        }
        String connection = from.getFirst(Headers.CONNECTION);
        if (connection == null || connection.equalsIgnoreCase("keep-alive")) return;
        for (String named : connection.split(",", -1)) to.remove(named.strip());
    }

    static boolean isOwn(HttpString name) {
        return name.toString().regionMatches(true, 0, OWN, 0, OWN.length());
    }
}
