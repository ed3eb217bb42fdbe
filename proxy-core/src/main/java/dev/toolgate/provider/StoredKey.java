package dev.toolgate.provider;

import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Queries;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A provider that takes a key in a header, or none. The headers are secrets like the key. */
public record StoredKey(URI baseUrl, @Nullable String key, Auth auth, Map<String, String> headers) implements Access {
    private static final List<String> PLACES =
            Stream.of(Auth.values()).map(Auth::header).toList();

    @Override
    public boolean hasCredential() {
        return key != null;
    }

    @Override
    public List<String> secrets() {
        return Stream.concat(Stream.ofNullable(key), headers.values().stream()).toList();
    }

    @Override
    public CompletableFuture<Outbound> apply(Outbound request, Grant grant) {
        HeaderMap sent = request.headers();
        if (grant != Grant.NOTHING && (key != null || !headers.isEmpty())) {
            sent = new HeaderMap();
            sent.putAll(request.headers());
            authorise(sent, grant == Grant.HEADERS);
        }
        String base = baseUrl.getRawPath();
        String target = request.target();
        int query = target.indexOf('?');
        String whole = (base.endsWith("/") ? base.substring(0, base.length() - 1) : base)
                + (query < 0 ? target : target.substring(0, query))
                + Queries.join(baseUrl.getRawQuery(), query < 0 ? "" : target.substring(query + 1));
        return CompletableFuture.completedFuture(
                new Outbound(request.peer(), baseUrl, request.method(), whole, sent, request.body()));
    }

    private void authorise(HeaderMap request, boolean keepOwn) {
        if (key != null && !keepOwn) {
            PLACES.forEach(request::remove);
            request.put(new HttpString(auth.header()), auth.value(key));
        }
        headers.forEach((name, value) -> {
            boolean own = keepOwn && request.contains(name) && PLACES.stream().anyMatch(name::equalsIgnoreCase);
            if (!own) request.put(new HttpString(name), value);
        });
    }

    @Override
    public String toString() {
        return "Key for " + baseUrl.getHost();
    }
}
