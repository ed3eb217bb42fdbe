package dev.toolgate.app.document;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Access;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.provider.CloudCredentials;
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
 * @param region where AWS's signature is good; on Vertex, the location
 * @param project Vertex's, for the verifier's own requests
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
        Map<String, String> aliases,
        @Nullable String region,
        @Nullable String project) {
    /** With the secrets that were found for it. Without {@code clouds}, it can be routed to but not sent to. */
    public Upstream with(@Nullable String key, Map<String, String> storedHeaders, @Nullable CloudCredentials clouds) {
        var stored = new StoredKey(
                URI.create(baseUrl), isAmbient() ? null : key, requireNonNullElse(auth, api.auth()), storedHeaders);
        Access access = clouds == null || !isAmbient()
                ? stored
                : auth == Auth.AWS ? clouds.aws(stored, requireNonNull(region)) : clouds.google(stored);
        return new Upstream(
                name,
                api,
                access,
                models,
                aliases,
                project == null ? "" : "/projects/" + project + "/locations/" + requireNonNullElse(region, "global"));
    }

    public boolean isAmbient() {
        return auth != null && auth.isAmbient();
    }

    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
