package dev.toolgate.app.document;

import dev.toolgate.policy.TextPattern;
import dev.toolgate.snapshot.Api;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A provider as an operator describes it.
 *
 * @param apiKey a key to store; null keeps the stored one while the address stays, and empty removes it
 * @param apiKeyEnv the environment variable that holds the key instead
 */
public record UpstreamSettings(
        String name,
        Api api,
        String baseUrl,
        @Nullable String apiKey,
        @Nullable String apiKeyEnv,
        TextPattern models,
        Map<String, String> aliases) {
    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
