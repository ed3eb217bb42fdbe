package dev.toolgate.app.access;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "operators")
class OperatorEntity {
    @Id
    String name;

    String role;

    @Nullable
    String passwordHash;

    /** For single sign-on: the issuer and the subject. */
    @Nullable
    String identity;

    boolean passwordTemporary;
    UUID stamp = UUID.randomUUID();
    Instant createdAt = Instant.now().truncatedTo(ChronoUnit.MICROS);

    @Nullable
    Instant lastLoginAt;

    @Nullable
    String lastLoginFrom;

    static OperatorEntity of(String name, Role role) {
        OperatorEntity row = new OperatorEntity();
        row.name = name;
        row.role = role.word();
        return row;
    }

    /** Ends their logins. */
    OperatorEntity withPassword(String hash, boolean temporary) {
        passwordHash = hash;
        passwordTemporary = temporary;
        stamp = UUID.randomUUID();
        return this;
    }

    Operator shown() {
        return new Operator(
                name,
                Role.named(role),
                identity != null,
                passwordTemporary,
                createdAt,
                lastLoginAt,
                lastLoginFrom,
                stamp);
    }
}
