package dev.toolgate.app.verifier.prompts;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The stored versions. The newest of a name is the published one. */
public interface PromptVersions extends JpaRepository<PromptEntity, Long> {
    int PAGE = 20;

    @NativeQuery(
            "select * from verifier_prompts where (tenant_id = ?1 or tenant_id is null) and name = ?2 and version <= ?3 order by version desc limit ?4")
    List<PromptEntity> rowsUpTo(UUID tenant, String name, int version, int limit);

    boolean existsByTenantIdAndTextAndCreatedAtAfter(UUID tenant, String text, Instant time);

    default PromptVersion published(UUID tenant, PromptName name) {
        return upTo(tenant, name, Integer.MAX_VALUE, 1).get(0);
    }

    default PromptVersion get(UUID tenant, PromptName name, int version) {
        return upTo(tenant, name, version, 1).stream()
                .filter(found -> found.version() == version)
                .findFirst()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "The prompt '" + name.word() + "' has no version " + version + "."));
    }

    /** Newest first. */
    default List<PromptVersion> upTo(UUID tenant, PromptName name, int version, int limit) {
        return rowsUpTo(tenant, name.word(), version, limit).stream()
                .map(row -> new PromptVersion(name, row.version, row.text, row.author, row.createdAt, row.restoredFrom))
                .toList();
    }

    default void add(
            UUID tenant, PromptName name, int version, String text, String author, @Nullable Integer restoredFrom) {
        PromptEntity row = new PromptEntity();
        row.tenantId = tenant;
        row.name = name.word();
        row.version = version;
        row.text = text;
        row.author = author;
        row.restoredFrom = restoredFrom;
        save(row);
    }
}
