package dev.toolgate.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Query strings, as they are written: nothing is decoded or encoded again. */
public final class Queries {
    private Queries() {}

    /** The configured query, and then the client's params of other names. It starts with ? unless it is empty. */
    public static String join(@Nullable String configured, String clients) {
        if (configured == null || configured.isEmpty()) return clients.isEmpty() ? "" : "?" + clients;
        Set<String> taken = params(configured).map(Queries::name).collect(Collectors.toSet());
        return Stream.concat(params(configured), params(clients).filter(param -> !taken.contains(name(param))))
                .collect(Collectors.joining("&", "?", ""));
    }

    public static Stream<String> params(String query) {
        return Stream.of(query.split("&")).filter(param -> !param.isEmpty());
    }

    public static String name(String param) {
        String name = param.split("=", 2)[0];
        return URLDecoder.decode(name.replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
    }
}
