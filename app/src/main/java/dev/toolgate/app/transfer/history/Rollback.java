package dev.toolgate.app.transfer.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Document;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.Prompts;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.transfer.Transfer;
import dev.toolgate.app.verifier.VerifierConfiguration;
import dev.toolgate.app.web.Diff;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.OwnTool;
import dev.toolgate.policy.Policy;
import dev.toolgate.snapshot.VerifierSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Brings back a revision's policies, defaults, tools and verifier settings. What tenants share, and what has keys, stays. */
@Service
class Rollback {
    private final History history;
    private final Changes changes;
    private final Tenants tenants;
    private final PolicyService policies;
    private final VerifierConfiguration verifier;

    Rollback(
            History history, Changes changes, Tenants tenants, PolicyService policies, VerifierConfiguration verifier) {
        this.history = history;
        this.changes = changes;
        this.tenants = tenants;
        this.policies = policies;
        this.verifier = verifier;
    }

    /** From what is stored now to what a rollback would leave. */
    Diff preview(String tenant, long revision) {
        return Diff.between(
                Documents.toYaml(restorable(
                        tenants.defaultsOf(tenant),
                        policies.oldestFirst(tenant),
                        verifier.stored(tenant),
                        tenants.toolsOf(tenant))),
                Documents.toYaml(at(tenant, revision)));
    }

    /** A change like any other, so saved tests can refuse it. */
    Transfer.Report to(String actor, String tenant, long revision) {
        Document then = at(tenant, revision);
        var applied = changes.apply(actor, tenant, change -> {
            tenants.setDefaults(change, requireNonNullElse(then.defaults(), Defaults.STOCK));
            tenants.setTools(change, requireNonNullElse(then.tools(), List.of()));
            policies.importAll(change, tenant, then.policies(), true);
            verifier.store(change, requireNonNullElse(then.verifier(), VerifierSettings.STOCK));
            if (!change.items().isEmpty()) change.note("revision", Long.toString(revision), Change.Effect.RESTORED);
            policies.addWarnings(change);
            return then;
        });
        return new Transfer.Report(applied.items(), applied.warnings());
    }

    private Document at(String tenant, long revision) {
        Document whole = Documents.read(
                        history.document(tenant, history.get(tenant, revision)).getBytes(UTF_8))
                .document();
        return restorable(whole.defaults(), whole.policies(), whole.verifier(), whole.tools());
    }

    private static Document restorable(
            @Nullable Defaults defaults,
            List<Policy> policies,
            @Nullable VerifierSettings verifier,
            @Nullable List<OwnTool> tools) {
        return new Document(List.of(), defaults, policies, verifier, List.of(), tools, Prompts.NONE);
    }
}
