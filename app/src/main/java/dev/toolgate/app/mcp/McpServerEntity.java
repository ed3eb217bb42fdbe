package dev.toolgate.app.mcp;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "mcp_servers")
class McpServerEntity {
    @Id
    UUID id;

    String name;

    @JdbcTypeCode(SqlTypes.JSON)
    String settings;

    byte @Nullable [] sealedHeaders;
}
