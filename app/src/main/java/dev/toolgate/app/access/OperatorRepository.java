package dev.toolgate.app.access;

import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.transaction.annotation.Transactional;

interface OperatorRepository extends JpaRepository<OperatorEntity, String> {
    Optional<OperatorEntity> findByIdentity(String identity);

    boolean existsByRoleAndIdentityIsNull(String role);

    boolean existsBy();

    @Modifying
    @NativeQuery("lock table operators in share row exclusive mode")
    void lock();

    /** Every write goes through here, so that writers on all nodes take turns: or two admins could each remove the other. */
    @Transactional
    default <T> T inTurn(Supplier<T> work) {
        lock();
        return work.get();
    }
}
