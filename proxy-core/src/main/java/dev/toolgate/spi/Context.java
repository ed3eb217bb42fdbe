package dev.toolgate.spi;

import static java.util.Objects.requireNonNullElse;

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
 * @param folder the working folder that the client has stated
 * @param client the catalog's name for the client, if its User-Agent is known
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
        String providerModel,
        String folder,
        String client) {
    /** A record from before the last two were kept has neither. */
    public Context {
        folder = requireNonNullElse(folder, "");
        client = requireNonNullElse(client, "");
    }

    public Scope scope(boolean observe) {
        return surface.scope(agent, Upstreams.names(route, model, providerModel), route, observe);
    }

    /** The MCP server, or "". */
    public String server() {
        return surface.serverOf(route);
    }
}
