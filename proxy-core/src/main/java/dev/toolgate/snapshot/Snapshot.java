package dev.toolgate.snapshot;

import static java.util.Objects.requireNonNull;

import dev.toolgate.provider.Upstreams;
import java.util.Map;

/**
 * Everything that a request needs to know, so that it never waits for the database.
 *
 * @param revision rises with each saved change; events carry it
 * @param tenants by name; always holds {@link Tenant#DEFAULT}
 */
public record Snapshot(
        long revision,
        Upstreams upstreams,
        Map<String, Tenant> tenants,
        Agents agents,
        Map<String, McpServer> mcpServers) {
    public Snapshot {
        tenants = Map.copyOf(tenants);
        mcpServers = Map.copyOf(mcpServers);
    }

    public Tenant tenant(String name) {
        return requireNonNull(tenants.get(name), name);
    }
}
