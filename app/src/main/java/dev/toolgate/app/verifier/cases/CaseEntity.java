package dev.toolgate.app.verifier.cases;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "verifier_cases")
class CaseEntity {
    @Id
    UUID id = UUID.randomUUID();

    UUID tenantId;
    String fingerprint;
    boolean steer;
    String title;
    String conversation;
    String completion;
    int characters;
    String upstream;

    @Nullable
    UUID verification;

    boolean modelLabelled;
    String author;
    Instant createdAt = Instant.now().truncatedTo(ChronoUnit.MICROS);
}
