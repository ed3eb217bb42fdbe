package dev.toolgate.app.document;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.provider.StoredKey;
import dev.toolgate.provider.Upstream;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A provider as an operator describes it.
 *
 * @param apiKey a key to store; null keeps the stored one while the address stays, and empty removes it
 * @param apiKeyEnv the environment variable that holds the key instead
 * @param auth how the key is sent; null for the API's own way
 * @param headers to store; null keeps the stored ones while the address stays
 */
public record UpstreamSettings(
        String name,
        Api api,
        String baseUrl,
        @Nullable String apiKey,
        @Nullable String apiKeyEnv,
        @Nullable Auth auth,
        @Nullable Map<String, String> headers,
        TextPattern models,
        Map<String, String> aliases) {
    /** With the secrets that were found for it. */
    public Upstream with(@Nullable String key, Map<String, String> storedHeaders) {
        return new Upstream(
                name,
                api,
                new StoredKey(URI.create(baseUrl), key, requireNonNullElse(auth, api.auth()), storedHeaders),
                models,
                aliases);
    }

    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
