package dev.toolgate.app.policies;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface PolicyRepository extends JpaRepository<PolicyEntity, Long> {
    List<PolicyEntity> findAllByOrderByAgeRank();

    List<PolicyEntity> findByTenantIdOrderByAgeRank(UUID tenantId);

    Optional<PolicyEntity> findByTenantIdAndId(UUID tenantId, long id);

    boolean existsByTenantIdAndName(UUID tenantId, String name);

    @org.springframework.data.jpa.repository.Query("select coalesce(max(ageRank), 0) from PolicyEntity")
    long newestAgeRank();
}
