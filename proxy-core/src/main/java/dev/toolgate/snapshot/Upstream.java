package dev.toolgate.snapshot;

import dev.toolgate.policy.TextPattern;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model provider.
 *
 * @param baseUrl as that provider's SDK takes it: with /v1 for OpenAI alone
 * @param apiKey the stored key in the clear, if there is one
 * @param aliases from a name that clients use to the provider's name
 */
public record Upstream(
        String name, Api api, URI baseUrl, @Nullable String apiKey, TextPattern models, Map<String, String> aliases) {
    /** The base URL's path, without a slash at its end. */
    public String basePath() {
        String path = baseUrl.getRawPath();
        return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
