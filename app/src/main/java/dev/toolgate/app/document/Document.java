package dev.toolgate.app.document;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.OwnTool;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.ToolKinds;
import dev.toolgate.snapshot.VerifierSettings;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a configuration file says. A section that may be null is so where it is absent.
 *
 * @param policies oldest first
 */
public record Document(
        List<UpstreamSettings> upstreams,
        @Nullable Defaults defaults,
        List<Policy> policies,
        @Nullable VerifierSettings verifier,
        List<McpServerSettings> mcpServers,
        @Nullable List<OwnTool> tools,
        Prompts prompts) {

    Document(
            List<UpstreamSettings> upstreams,
            @Nullable Defaults defaults,
            List<Policy> policies,
            @Nullable VerifierSettings verifier) {
        this(upstreams, defaults, policies, verifier, List.of(), null, Prompts.NONE);
    }

    /** What it decides by itself, behind the policies in {@code ahead}. */
    public Evaluator evaluator(List<Policy> ahead, Set<String> readOnlyMarks) {
        return new Evaluator(
                ahead,
                policies,
                requireNonNullElse(defaults, Defaults.STOCK),
                new ToolKinds(requireNonNullElse(tools, List.of()), readOnlyMarks));
    }
}
