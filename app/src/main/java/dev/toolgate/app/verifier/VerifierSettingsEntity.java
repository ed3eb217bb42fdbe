package dev.toolgate.app.verifier;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;

@Entity
@Table(name = "verifier_settings")
class VerifierSettingsEntity {
    @Id
    UUID tenantId;

    @JdbcTypeCode(SqlTypes.JSON)
    String body;
}
