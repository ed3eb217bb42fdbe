package dev.toolgate.app.verifier.prompts;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "verifier_prompts")
public class PromptEntity {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    long id;

    @Nullable
    UUID tenantId;

    String name;
    int version;
    String text;

    @Nullable
    String author;

    Instant createdAt = Instant.now().truncatedTo(ChronoUnit.MICROS);

    @Nullable
    Integer restoredFrom;
}
