package dev.toolgate.app.verifier.cases;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface CaseRepository extends JpaRepository<CaseEntity, UUID> {
    List<CaseEntity> findByTenantIdOrderByCreatedAtDescId(UUID tenant);

    Optional<CaseEntity> findByTenantIdAndId(UUID tenant, UUID id);

    Optional<CaseEntity> findByTenantIdAndFingerprint(UUID tenant, String fingerprint);

    @Query("select id from CaseEntity where tenantId = ?1 order by createdAt, id")
    List<UUID> ids(UUID tenant);

    @Query("select coalesce(sum(characters), 0) from CaseEntity where tenantId = ?1")
    long characters(UUID tenant);

    /** Until the transaction ends, so that two writers cannot both take the last room or add one turn. */
    @Query(value = "select 1 from tenants where id = ?1 for no key update", nativeQuery = true)
    int lock(UUID tenant);
}
