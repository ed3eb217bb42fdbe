package dev.toolgate.app.verifier.candidate;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;

@Entity
@Table(name = "verifier_candidates")
class CandidateEntity {
    @Id
    UUID id = UUID.randomUUID();

    UUID tenantId;
    String text;
    int percent;
    String author;
    Instant startedAt = Instant.now().truncatedTo(ChronoUnit.MICROS);
}
