package dev.toolgate.app.verifier;

import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.NativeQuery;

interface VerifierSettingsRepository extends JpaRepository<VerifierSettingsEntity, UUID> {
    @NativeQuery("select exists (select from upstreams where name = ?1)")
    boolean hasUpstream(String name);
}
