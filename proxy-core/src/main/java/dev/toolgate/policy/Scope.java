package dev.toolgate.policy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who is calling, and through what.
 *
 * @param models each name that the model goes by; empty on MCP
 * @param server the MCP server; empty for model traffic
 * @param observe whether the agent or its tenant is only observed, so that nothing is enforced
 */
public record Scope(Surface surface, String agent, List<String> models, String server, boolean observe) {
    // Every request compares these, and a record's own methods are slow until the JVM has fully compiled them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Scope that
                && surface == that.surface
                && observe == that.observe
                && agent.equals(that.agent)
                && models.equals(that.models)
                && server.equals(that.server);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * agent.hashCode() + models.hashCode()) + server.hashCode();
    }
}
