package dev.toolgate.server;

import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Tenant;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a request.
 *
 * @param agent null for a caller without a key, whose name is only what it says of itself
 */
record Caller(String name, Tenant tenant, @Nullable Agent agent) {
    boolean observe() {
        return tenant.observe() || (agent != null && agent.observe());
    }
}
