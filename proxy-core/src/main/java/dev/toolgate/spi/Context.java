package dev.toolgate.spi;

import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Surface;
import dev.toolgate.provider.Upstreams;

/**
 * What all the calls of one request share. A name that does not apply, such as the model of an MCP call, is empty.
 *
 * @param revision of the snapshot that decided
 * @param verified whether the agent's name came from a key
 * @param model the client's name for the model, without an upstream's prefix
 * @param route the upstream, or the MCP server
 */
public record Context(
        String requestId,
        long revision,
        String tenant,
        String agent,
        boolean verified,
        String conversation,
        Surface surface,
        String route,
        String model,
        String providerModel) {

    public Scope scope(boolean observe) {
        return surface.scope(agent, Upstreams.names(route, model, providerModel), route, observe);
    }

    /** The MCP server, or "". */
    public String server() {
        return surface.serverOf(route);
    }
}
