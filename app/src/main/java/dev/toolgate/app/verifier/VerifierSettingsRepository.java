package dev.toolgate.app.verifier;

import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface VerifierSettingsRepository extends JpaRepository<VerifierSettingsEntity, UUID> {
    @Query("select count(*) > 0 from UpstreamEntity where name = ?1")
    boolean hasUpstream(String name);
}
