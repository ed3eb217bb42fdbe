package dev.toolgate.provider;

import dev.toolgate.policy.TextPattern;
import dev.toolgate.transport.Queries;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model provider.
 *
 * @param baseUrl as that provider's SDK takes it: with /v1 for OpenAI alone
 * @param apiKey the stored key in the clear, if there is one
 * @param headers stored ones, which are secrets like the key
 * @param aliases from a name that clients use to the provider's name
 */
public record Upstream(
        String name,
        Api api,
        URI baseUrl,
        @Nullable String apiKey,
        Auth auth,
        Map<String, String> headers,
        TextPattern models,
        Map<String, String> aliases) {
    /** How errors name it. */
    public String label() {
        return "Upstream '" + name + "'";
    }

    /** The base URL's path and then this one, with the base URL's query and then this one. */
    public String target(String path, String query) {
        String base = baseUrl.getRawPath();
        return (base.endsWith("/") ? base.substring(0, base.length() - 1) : base)
                + path
                + Queries.join(baseUrl.getRawQuery(), query);
    }

    /** Adds the stored headers and, unless the request is to keep a credential of its own, the stored key. */
    public void authorise(HeaderMap request, boolean keepOwn) {
        List<String> places = Stream.of(Auth.values()).map(Auth::header).toList();
        if (apiKey != null && !keepOwn) {
            places.forEach(request::remove);
            request.put(new HttpString(auth.header()), auth.value(apiKey));
        }
        headers.forEach((name, value) -> {
            boolean own = keepOwn && request.contains(name) && places.stream().anyMatch(name::equalsIgnoreCase);
            if (!own) request.put(new HttpString(name), value);
        });
    }

    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
