package dev.toolgate.app.agents;

import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** An agent with the keys that it can use now, oldest first. */
public record StoredAgent(UUID id, UUID tenantId, String name, boolean observe, boolean xmlCalls, List<Key> keys) {
    /** What may be shown of a key. */
    public record Key(UUID id, String prefix, Instant createdAt) {}
}
