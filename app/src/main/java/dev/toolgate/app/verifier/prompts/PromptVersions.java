package dev.toolgate.app.verifier.prompts;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** The stored versions. The newest of a name is the published one. */
@Service
public class PromptVersions {
    static final int PAGE = 20;

    private final JdbcClient jdbc;

    PromptVersions(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public PromptVersion published(UUID tenant, PromptName name) {
        return upTo(tenant, name, Integer.MAX_VALUE, 1).get(0);
    }

    PromptVersion get(UUID tenant, PromptName name, int version) {
        return upTo(tenant, name, version, 1).stream()
                .filter(found -> found.version() == version)
                .findFirst()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "The prompt '" + name.word() + "' has no version " + version + "."));
    }

    /** Newest first. */
    List<PromptVersion> upTo(UUID tenant, PromptName name, int version, int limit) {
        return jdbc.sql("""
                select * from verifier_prompts where (tenant_id = ? or tenant_id is null) and name = ? and version <= ?
                order by version desc limit ?""")
                .params(tenant, name.word(), version, limit)
                .query((row, number) -> new PromptVersion(
                        name,
                        row.getInt("version"),
                        row.getString("text"),
                        row.getString("author"),
                        row.getTimestamp("created_at").toInstant(),
                        row.getObject("restored_from", Integer.class)))
                .list();
    }

    void add(UUID tenant, PromptName name, int version, String text, String author, @Nullable Integer restoredFrom) {
        jdbc.sql(
                        "insert into verifier_prompts (tenant_id, name, version, text, author, restored_from) values (?, ?, ?, ?, ?, ?)")
                .param(tenant)
                .param(name.word())
                .param(version)
                .param(text)
                .param(author)
                .param(restoredFrom)
                .update();
    }
}
