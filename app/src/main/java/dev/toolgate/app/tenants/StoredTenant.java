package dev.toolgate.app.tenants;

import dev.toolgate.policy.Defaults;
import java.util.UUID;

public record StoredTenant(UUID id, String name, boolean observe, Defaults defaults) {}
