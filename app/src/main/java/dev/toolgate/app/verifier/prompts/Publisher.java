package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.tenants.Tenants;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/**
 * Publishes versions. Where a caller gives the {@code base} version that it saw as published, and another has been
 * published since, it gets 409. Text that is already published makes no version.
 */
@Service
class Publisher {
    private final Changes changes;
    private final PromptVersions versions;
    private final Tenants tenants;

    Publisher(Changes changes, PromptVersions versions, Tenants tenants) {
        this.changes = changes;
        this.versions = versions;
        this.tenants = tenants;
    }

    /** A file's text, with the line ends that the editor gives. Throws {@link InvalidDocumentException}. */
    static String textOf(byte[] file) {
        return Documents.text(file).replace("\r\n", "\n");
    }

    Changes.Applied<PromptVersion> publish(
            String actor, String tenant, PromptName name, String text, @Nullable Integer base) {
        name.require(text);
        return add(actor, tenant, name, text, base, null);
    }

    /** Publishes an old text as a new version, so that the history only grows. */
    Changes.Applied<PromptVersion> rollBack(
            String actor, String tenant, PromptName name, int version, @Nullable Integer base) {
        return add(
                actor,
                tenant,
                name,
                versions.get(tenants.idOf(tenant), name, version).text(),
                base,
                version);
    }

    private Changes.Applied<PromptVersion> add(
            String actor,
            String tenant,
            PromptName name,
            String text,
            @Nullable Integer base,
            @Nullable Integer restoredFrom) {
        return changes.apply(actor, tenant, change -> {
            UUID id = tenants.idOf(tenant);
            PromptVersion current = versions.published(id, name);
            if (current.text().equals(text)) return current;
            if (base != null && base != current.version())
                throw new ResponseStatusException(
                        HttpStatus.CONFLICT,
                        "Version " + current.version() + " has been published since you read this prompt.");
            versions.add(id, name, current.version() + 1, text, actor, restoredFrom);
            change.note("prompt", name.word(), Change.Effect.UPDATED);
            name.warnings(text).forEach(change::warn);
            return versions.published(id, name);
        });
    }
}
