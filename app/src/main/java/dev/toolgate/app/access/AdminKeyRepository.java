package dev.toolgate.app.access;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.transaction.annotation.Transactional;

interface AdminKeyRepository extends JpaRepository<AdminKeyEntity, UUID> {
    Optional<AdminKeyEntity> findByKeyHash(String hash);

    @Modifying
    @Transactional
    @NativeQuery("update admin_keys set last_used_at = now() where id = ?1")
    void noteUse(UUID id);
}
