package dev.toolgate.app.agents;

import java.util.List;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface AgentRepository extends JpaRepository<AgentEntity, UUID> {
    @Query("from AgentEntity a left join fetch a.keys where a.tenantId = ?1 order by lower(a.name)")
    List<AgentEntity> inTenant(UUID tenantId);
}
