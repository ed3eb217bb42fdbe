package dev.toolgate.app.verifier.cases;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.verifications.RecordedVerification;
import dev.toolgate.app.verifier.verifications.VerificationQueries;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.spi.Verification;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;

/** Keeps each tenant's cases, masked and cut as a verification's texts are. A turn that is given again only changes its verdict. */
@Service
public class Cases {
    private static final int MAX_CASES = 1000;
    private static final int MAX_CHARACTERS = 20_000_000;

    private final CaseRepository repository;
    private final Tenants tenants;
    private final VerificationQueries verifications;
    private final AuditLog audit;

    Cases(CaseRepository repository, Tenants tenants, VerificationQueries verifications, AuditLog audit) {
        this.repository = repository;
        this.tenants = tenants;
        this.verifications = verifications;
        this.audit = audit;
    }

    /** Newest first. */
    public List<VerifierCase> list(String tenant) {
        return repository.findByTenantIdOrderByCreatedAtDescId(tenants.idOf(tenant)).stream()
                .map(VerifierCase::of)
                .toList();
    }

    public List<UUID> ids(String tenant) {
        return repository.ids(tenants.idOf(tenant));
    }

    public Optional<VerifierCase> find(String tenant, UUID id) {
        return repository.findByTenantIdAndId(tenants.idOf(tenant), id).map(VerifierCase::of);
    }

    /** The case that has these texts. */
    public Optional<VerifierCase> find(String tenant, String conversation, String completion) {
        return repository
                .findByTenantIdAndFingerprint(tenants.idOf(tenant), fingerprint(conversation, completion))
                .map(VerifierCase::of);
    }

    @Transactional
    public VerifierCase keep(String actor, String tenant, VerifierCase.Given given) {
        UUID id = tenants.idOf(tenant);
        repository.lock(id);
        CaseEntity row =
                store(actor, id, given.verification() == null ? given : withTexts(tenant, given, given.verification()));
        requireRoom(id);
        audit.changed(
                tenant, "Kept the verifier case " + row.id + ", which should " + (row.steer ? "be steered." : "pass."));
        return VerifierCase.of(row);
    }

    /** All or none. Gives how many were new. */
    @Transactional
    public int keepAll(String actor, String tenant, List<VerifierCase.Given> all) {
        if (all.size() > MAX_CASES) throw full();
        UUID id = tenants.idOf(tenant);
        repository.lock(id);
        int before = repository.ids(id).size();
        all.forEach(given -> store(actor, id, given));
        requireRoom(id);
        int added = repository.ids(id).size() - before;
        audit.changed(tenant, "Took " + all.size() + " verifier cases, of which " + added + " were new.");
        return added;
    }

    @Transactional
    public void delete(String tenant, UUID id) {
        repository.delete(repository
                .findByTenantIdAndId(tenants.idOf(tenant), id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No case has this id.")));
        audit.changed(tenant, "Deleted the verifier case " + id + ".");
    }

    private CaseEntity store(String actor, UUID tenant, VerifierCase.Given given) {
        boolean steer = VerifierCase.Expect.of(given.expect()) == VerifierCase.Expect.STEER;
        String conversation = kept(given.conversation(), RecordedVerification.MAX_CONVERSATION_CHARS);
        String completion = kept(given.completion(), RecordedVerification.MAX_REPLY_CHARS);
        if (completion.isBlank())
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Give the completion: the agent's reply that is to be judged.");
        String fingerprint = fingerprint(conversation, completion);
        CaseEntity row =
                repository.findByTenantIdAndFingerprint(tenant, fingerprint).orElse(null);
        // A model's label never replaces an operator's.
        if (row != null && given.modelLabelled() && !row.modelLabelled) return row;
        if (row == null) {
            row = new CaseEntity();
            row.tenantId = tenant;
            row.fingerprint = fingerprint;
            row.conversation = conversation;
            row.completion = completion;
            row.characters = conversation.length() + completion.length();
            row.title = "";
            row.upstream = StoredText.safe(StoredText.name(requireNonNullElse(given.upstream(), "")));
            row.verification = given.verification();
        }
        if (given.title() != null && !given.title().isBlank())
            row.title = StoredText.safe(StoredText.name(given.title().strip()));
        row.steer = steer;
        row.modelLabelled = given.modelLabelled();
        row.author = actor;
        return repository.save(row);
    }

    /** A text that was cut once is a little over the limit, and is not cut again. */
    private static String kept(@Nullable String text, int limit) {
        String given = requireNonNullElse(text, "");
        return StoredText.safe(StoredText.abridged(given, given.length() <= limit + 100 ? limit + 100 : limit));
    }

    private VerifierCase.Given withTexts(String tenant, VerifierCase.Given given, UUID verification) {
        if (given.conversation() != null || given.completion() != null)
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "Give a verification or the texts, not both.");
        RecordedVerification check = verifications.get(tenant, verification);
        Verification.Texts texts = check.texts();
        if (texts == null || texts.original().isBlank())
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT, "This verification has kept no text, so it cannot be a case.");
        return new VerifierCase.Given(
                given.expect(),
                given.title(),
                texts.conversation(),
                texts.original(),
                check.context().route(),
                verification,
                false);
    }

    private void requireRoom(UUID tenant) {
        if (repository.ids(tenant).size() > MAX_CASES || repository.characters(tenant) > MAX_CHARACTERS) throw full();
    }

    private static ResponseStatusException full() {
        return new ResponseStatusException(
                HttpStatus.CONFLICT,
                "A tenant can keep 1,000 cases, of 20 million characters in all. Delete some first.");
    }

    private static String fingerprint(String conversation, String completion) {
        return Agents.hash(conversation.length() + "\n" + conversation + completion);
    }
}
