package dev.toolgate.app.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.VerifierFlags;
import dev.toolgate.app.tenants.StoredTenant;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.candidate.Candidates;
import dev.toolgate.app.verifier.prompts.PromptName;
import dev.toolgate.app.verifier.prompts.PromptVersions;
import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.snapshot.VerifierSetup;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Stores each tenant's settings, and gives the snapshot those in force with the published prompts. */
@Service
public class VerifierConfiguration implements SnapshotPart {
    private final VerifierSettingsRepository repository;
    private final Tenants tenants;
    private final PromptVersions prompts;
    private final Candidates candidates;
    private final Map<String, String> overrides;

    VerifierConfiguration(
            VerifierSettingsRepository repository,
            Tenants tenants,
            PromptVersions prompts,
            Candidates candidates,
            Options options) {
        this.candidates = candidates;
        this.repository = repository;
        this.tenants = tenants;
        this.prompts = prompts;
        this.overrides = options.verifierFlags().overrides();
    }

    /** Without what flags override. */
    public VerifierSettings stored(String tenant) {
        return stored(tenants.idOf(tenant));
    }

    public void store(Change change, VerifierSettings settings) {
        UUID tenant = tenants.idOf(change.tenant());
        VerifierSettings before = stored(tenant);
        if (before.equals(settings)) return;
        VerifierSettingsEntity row = new VerifierSettingsEntity();
        row.tenantId = tenant;
        row.body = VerifierFormat.write(settings).toString();
        repository.save(row);
        change.note("verifier", change.tenant(), Change.Effect.UPDATED);
        overrides.keySet().stream()
                .filter(key -> !VerifierFormat.write(before)
                        .path(key)
                        .equals(VerifierFormat.write(settings).path(key)))
                .forEach(key -> change.warn("The verifier's " + key + " is stored, but " + VerifierFlags.flagOf(key)
                        + " or its variable overrides it."));
        warnOfUnknownUpstream(change, settings.model());
    }

    /** By key, as text. */
    Map<String, String> overrides() {
        return overrides;
    }

    VerifierSettings inForce(VerifierSettings stored) {
        Map<String, String> texts = VerifierFormat.texts(stored);
        texts.putAll(overrides);
        return VerifierFormat.fromTexts(texts);
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        for (StoredTenant tenant : tenants.list())
            draft.setVerifier(
                    tenant.id(),
                    new VerifierSetup(
                            inForce(stored(tenant.id())),
                            prompts.published(tenant.id(), PromptName.VERIFIER).prompt(),
                            prompts.published(tenant.id(), PromptName.STEERING).prompt(),
                            candidates.running(tenant.id())));
    }

    private VerifierSettings stored(UUID tenant) {
        return repository
                .findById(tenant)
                .map(row -> VerifierFormat.parse(row.body.getBytes(UTF_8)))
                .orElse(VerifierSettings.STOCK);
    }

    /** Only a warning, since a model's own name may have a colon. */
    private void warnOfUnknownUpstream(Change change, @Nullable VerifierModel model) {
        if (model == null || !model.name().contains(":")) return;
        String prefix = model.name().substring(0, model.name().indexOf(':'));
        if (!repository.hasUpstream(prefix))
            change.warn("No upstream is named '" + prefix
                    + "', so each request's own upstream is asked for the verifier model '" + model.name() + "'.");
    }
}
