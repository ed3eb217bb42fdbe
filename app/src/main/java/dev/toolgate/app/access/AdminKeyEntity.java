package dev.toolgate.app.access;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "admin_keys")
class AdminKeyEntity {
    @Id
    @GeneratedValue
    UUID id;

    String name;
    String role;
    String keyHash;
    String prefix;
    String createdBy;
    Instant createdAt = Instant.now().truncatedTo(ChronoUnit.MICROS);

    @Nullable
    Instant lastUsedAt;

    AdminKeys.Key shown() {
        return new AdminKeys.Key(id, name, Role.named(role), prefix, createdBy, createdAt, lastUsedAt);
    }
}
