package dev.toolgate.app.verifier.candidate;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.prompts.PromptName;
import dev.toolgate.app.verifier.prompts.PromptVersions;
import dev.toolgate.app.verifier.verifications.Comparisons;
import dev.toolgate.snapshot.VerifierSetup;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Each tenant's one candidate. Its record stays when it stops, and goes when another text takes its place. */
@Service
public class Candidates {
    /** It does not run once it is stopped, which leaves {@code percent} at 0, or once its text has been published. */
    public record Standing(
            UUID id,
            String text,
            int percent,
            boolean running,
            String author,
            Instant startedAt,
            Comparisons.Counts counts,
            Comparisons.Disagreements disagreements) {}

    private final CandidateRepository repository;
    private final PromptVersions versions;
    private final Comparisons comparisons;
    private final Tenants tenants;

    Candidates(CandidateRepository repository, PromptVersions versions, Comparisons comparisons, Tenants tenants) {
        this.repository = repository;
        this.versions = versions;
        this.comparisons = comparisons;
        this.tenants = tenants;
    }

    public VerifierSetup.@Nullable Candidate running(UUID tenant) {
        return repository
                .findByTenantId(tenant)
                .filter(this::runs)
                .map(row -> new VerifierSetup.Candidate(row.id, row.text, row.percent))
                .orElse(null);
    }

    Optional<Standing> standing(String tenant, @Nullable UUID before) {
        return repository
                .findByTenantId(tenants.idOf(tenant))
                .map(row -> new Standing(
                        row.id,
                        row.text,
                        row.percent,
                        runs(row),
                        row.author,
                        row.startedAt,
                        comparisons.counts(row.id),
                        comparisons.page(row.id, before)));
    }

    Optional<Comparisons.Disagreement> turn(String tenant, UUID id) {
        return repository.findByTenantId(tenants.idOf(tenant)).flatMap(row -> comparisons.find(row.id, id));
    }

    /** The same text again keeps its record. */
    UUID start(Change change, String actor, String text, int percent) {
        PromptName.VERIFIER.require(text);
        if (percent < 1 || percent > 100)
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "'percent' must be from 1 to 100.");
        UUID tenant = tenants.idOf(change.tenant());
        if (isPublished(tenant, text))
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT, "The draft is the published prompt, so there is nothing to compare.");
        CandidateEntity row = repository.findByTenantId(tenant).orElse(null);
        if (row == null || !row.text.equals(text) || wasPublished(row)) {
            if (row != null) repository.delete(row);
            repository.flush();
            row = new CandidateEntity();
            row.tenantId = tenant;
            row.text = text;
            row.author = actor;
        }
        row.percent = percent;
        change.note("prompt", "candidate", Change.Effect.UPDATED);
        PromptName.VERIFIER.warnings(text).forEach(change::warn);
        return repository.save(row).id;
    }

    boolean stop(Change change) {
        Optional<CandidateEntity> found =
                repository.findByTenantId(tenants.idOf(change.tenant())).filter(row -> row.percent > 0);
        found.ifPresent(row -> {
            row.percent = 0;
            repository.save(row);
            change.note("prompt", "candidate", Change.Effect.DELETED);
        });
        return found.isPresent();
    }

    /** Publishing it ends it for good, whatever is published later. */
    private boolean runs(CandidateEntity row) {
        return row.percent > 0 && !wasPublished(row);
    }

    private boolean wasPublished(CandidateEntity row) {
        return versions.existsByTenantIdAndTextAndCreatedAtAfter(row.tenantId, row.text, row.startedAt);
    }

    private boolean isPublished(UUID tenant, String text) {
        return versions.published(tenant, PromptName.VERIFIER).text().equals(text);
    }
}
