package dev.toolgate.app.tenants;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface TenantRepository extends JpaRepository<TenantEntity, UUID> {
    Optional<TenantEntity> findByName(String name);

    boolean existsByNameIgnoreCase(String name);

    @Query(nativeQuery = true, value = "select exists (select from retired_tenants where name = lower(?1))")
    boolean isRetired(String name);

    @Modifying
    @Query(nativeQuery = true, value = "insert into retired_tenants values (lower(?1))")
    void retire(String name);
}
