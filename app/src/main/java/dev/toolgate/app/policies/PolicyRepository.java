package dev.toolgate.app.policies;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface PolicyRepository extends JpaRepository<PolicyEntity, Long> {
    List<PolicyEntity> findAllByOrderByAgeRank();

    List<PolicyEntity> findByTenantIdOrderByAgeRank(UUID tenantId);

    Optional<PolicyEntity> findByTenantIdAndId(UUID tenantId, long id);

    boolean existsByTenantIdAndName(UUID tenantId, String name);

    // Native, since loading the parser of JPQL would add half a second to each start.
    @Query(nativeQuery = true, value = "select coalesce(max(age_rank), 0) from policies")
    long newestAgeRank();
}
