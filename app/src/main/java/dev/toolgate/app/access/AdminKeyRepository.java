package dev.toolgate.app.access;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.transaction.annotation.Transactional;

interface AdminKeyRepository extends JpaRepository<AdminKeyEntity, UUID> {
    Optional<AdminKeyEntity> findByKeyHash(String hash);

    @Modifying
    @Transactional
    @Query("update AdminKeyEntity set lastUsedAt = current_timestamp where id = ?1")
    void noteUse(UUID id);
}
