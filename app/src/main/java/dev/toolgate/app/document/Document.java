package dev.toolgate.app.document;

import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Policy;
import dev.toolgate.snapshot.VerifierSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a configuration file says.
 *
 * @param defaults null where the section is absent, as is {@code verifier}
 * @param policies oldest first
 */
public record Document(
        List<UpstreamSettings> upstreams,
        @Nullable Defaults defaults,
        List<Policy> policies,
        @Nullable VerifierSettings verifier,
        List<McpServerSettings> mcpServers) {

    Document(
            List<UpstreamSettings> upstreams,
            @Nullable Defaults defaults,
            List<Policy> policies,
            @Nullable VerifierSettings verifier) {
        this(upstreams, defaults, policies, verifier, List.of());
    }
}
