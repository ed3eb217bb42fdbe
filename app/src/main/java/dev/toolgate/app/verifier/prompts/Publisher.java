package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.Prompts;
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
public class Publisher {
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

    public Prompts published(String tenant) {
        UUID id = tenants.idOf(tenant);
        return new Prompts(
                versions.published(id, PromptName.VERIFIER).text(),
                versions.published(id, PromptName.STEERING).text());
    }

    /** Those of a document, which has checked them. */
    public void store(Change change, String actor, Prompts prompts) {
        if (prompts.verifier() != null) add(change, actor, PromptName.VERIFIER, prompts.verifier(), null, null);
        if (prompts.steering() != null) add(change, actor, PromptName.STEERING, prompts.steering(), null, null);
    }

    private Changes.Applied<PromptVersion> add(
            String actor,
            String tenant,
            PromptName name,
            String text,
            @Nullable Integer base,
            @Nullable Integer restoredFrom) {
        return changes.apply(actor, tenant, change -> {
            PromptVersion published = add(change, actor, name, text, base, restoredFrom);
            if (!change.items().isEmpty()) name.warnings(text).forEach(change::warn);
            return published;
        });
    }

    private PromptVersion add(
            Change change,
            String actor,
            PromptName name,
            String text,
            @Nullable Integer base,
            @Nullable Integer restoredFrom) {
        UUID id = tenants.idOf(change.tenant());
        PromptVersion current = versions.published(id, name);
        if (current.text().equals(text)) return current;
        if (base != null && base != current.version())
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT,
                    "Version " + current.version() + " has been published since you read this prompt.");
        versions.add(id, name, current.version() + 1, text, actor, restoredFrom);
        change.note("prompt", name.word(), Change.Effect.UPDATED);
        return versions.published(id, name);
    }
}
