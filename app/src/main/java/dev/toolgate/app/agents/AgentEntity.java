package dev.toolgate.app.agents;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

@Entity
@Table(name = "agents")
class AgentEntity {
    @Embeddable
    record Key(UUID id, String hash, String prefix, Instant createdAt) {}

    @Id
    @GeneratedValue
    UUID id;

    UUID tenantId;
    String name;
    boolean observe;
    boolean xmlCalls;

    @ElementCollection(fetch = FetchType.EAGER)
    @CollectionTable(name = "agent_keys", joinColumns = @JoinColumn(name = "agent_id"))
    @OrderBy("createdAt")
    List<Key> keys = new ArrayList<>();

    StoredAgent stored() {
        return new StoredAgent(
                id,
                tenantId,
                name,
                observe,
                xmlCalls,
                keys.stream()
                        .map(key -> new StoredAgent.Key(key.id(), key.prefix(), key.createdAt()))
                        .toList());
    }
}
