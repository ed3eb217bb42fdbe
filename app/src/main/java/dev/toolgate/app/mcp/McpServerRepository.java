package dev.toolgate.app.mcp;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface McpServerRepository extends JpaRepository<McpServerEntity, UUID> {
    Optional<McpServerEntity> findByName(String name);
}
