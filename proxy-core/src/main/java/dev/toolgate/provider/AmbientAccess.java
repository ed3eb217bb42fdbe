package dev.toolgate.provider;

import dev.toolgate.transport.Outbound;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * A provider whose credential comes from a cloud's usual places, for each attempt anew.
 *
 * @param address the base URL and any stored headers, with no key
 * @param authority gives the headers that authorise a request as it will be sent
 */
public record AmbientAccess(StoredKey address, Function<Outbound, CompletableFuture<Map<String, String>>> authority)
        implements Access {
    @Override
    public URI baseUrl() {
        return address.baseUrl();
    }

    @Override
    public boolean hasCredential() {
        return true;
    }

    @Override
    public List<String> secrets() {
        return address.secrets();
    }

    @Override
    public CompletableFuture<Outbound> apply(Outbound request, Grant grant) {
        CompletableFuture<Outbound> addressed = address.apply(request, grant);
        if (grant != Grant.ALL) return addressed;
        return addressed.thenCompose(ready -> authority.apply(ready).thenApply(own -> {
            HeaderMap headers = new HeaderMap();
            headers.putAll(ready.headers());
            for (Auth place : Auth.values()) headers.remove(place.header());
            // AWS refuses a header of its own that the signature does not cover.
            List.copyOf(headers.getHeaderNames()).stream()
                    .filter(name -> name.toString().regionMatches(true, 0, "x-amz-", 0, 6))
                    .forEach(headers::remove);
            own.forEach((name, value) -> headers.put(new HttpString(name), value));
            return new Outbound(ready.peer(), ready.base(), ready.method(), ready.target(), headers, ready.body());
        }));
    }
}
