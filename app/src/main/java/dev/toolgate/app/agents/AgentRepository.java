package dev.toolgate.app.agents;

import java.util.List;
import java.util.UUID;
import org.springframework.data.domain.Sort;
import org.springframework.data.jpa.repository.EntityGraph;
import org.springframework.data.jpa.repository.JpaRepository;

interface AgentRepository extends JpaRepository<AgentEntity, UUID> {
    @EntityGraph(attributePaths = "keys")
    List<AgentEntity> findByTenantId(UUID tenantId, Sort order);

    default List<AgentEntity> inTenant(UUID tenantId) {
        return findByTenantId(tenantId, Sort.by(Sort.Order.asc("name").ignoreCase()));
    }
}
