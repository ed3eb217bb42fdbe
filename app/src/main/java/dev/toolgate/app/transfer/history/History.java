package dev.toolgate.app.transfer.history;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.configuration.Revised;
import dev.toolgate.app.tenants.StoredTenant;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.transfer.Transfer;
import dev.toolgate.app.web.Diff;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.Tenant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.event.EventListener;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Keeps each tenant's revisions, each with the document that an export would have given then. */
@Service
public class History implements SmartInitializingSingleton {
    private static final Set<String> SHARED_KINDS = Set.of("upstream", "mcp_server");
    private static final TypeReference<List<Change.Item>> ITEMS = new TypeReference<>() {};
    private static final String ENTRIES =
            "select revision, time, actor, changes from revisions where tenant_id = :tenant ";

    record Entry(long revision, Instant time, String actor, List<Change.Item> changes) {}

    record Page(List<Entry> data, @Nullable Long next) {}

    private final JdbcClient jdbc;
    private final ObjectMapper json;
    private final Tenants tenants;
    private final Transfer transfer;
    private final LiveSnapshot live;

    History(JdbcClient jdbc, ObjectMapper json, Tenants tenants, Transfer transfer, LiveSnapshot live) {
        this.jdbc = jdbc;
        this.json = json;
        this.tenants = tenants;
        this.transfer = transfer;
        this.live = live;
    }

    /** Gives a tenant that no change made a first revision to compare with and return to. */
    @Override
    public void afterSingletonsInstantiated() {
        jdbc.sql("select name from tenants where not exists (select from revisions where tenant_id = tenants.id)")
                .query(String.class)
                .list()
                .forEach(tenant -> record(new Revised(live.get().revision(), "Toolgate", tenant, List.of())));
    }

    /** What all tenants share goes into the history of each, and a tenant's deletion into that of the default one. */
    @EventListener
    void on(Revised change) {
        List<String> all = tenants.list().stream().map(StoredTenant::name).toList();
        String own = all.contains(change.tenant()) ? change.tenant() : Tenant.DEFAULT;
        List<Change.Item> shared = change.items().stream()
                .filter(item -> SHARED_KINDS.contains(item.kind()))
                .toList();
        for (String tenant : all) {
            List<Change.Item> items = tenant.equals(own) ? change.items() : shared;
            if (!items.isEmpty()) record(new Revised(change.revision(), change.actor(), tenant, items));
        }
    }

    /** The document that held at this revision; empty for one before the history began. */
    public Optional<String> documentAt(String tenant, long revision) {
        return jdbc.sql(
                        "select document from revisions where tenant_id = ? and revision <= ? and document is not null order by revision desc limit 1")
                .params(tenants.idOf(tenant), revision)
                .query(String.class)
                .optional();
    }

    /** The tenant's last revision up to this one, since the numbers are shared by all tenants. */
    public Optional<Long> revisionAt(String tenant, long revision) {
        return jdbc.sql("select max(revision) from revisions where tenant_id = ? and revision <= ?")
                .params(tenants.idOf(tenant), revision)
                .query(Long.class)
                .optional();
    }

    /** Newest first. An empty {@code policy} means every change. */
    Page page(String tenant, String policy, @Nullable Long before, int limit) {
        ArrayNode touching = Json.array();
        if (!policy.isEmpty()) touching.addObject().put("kind", "policy").put("name", StoredText.safe(policy));
        List<Entry> found = jdbc.sql(ENTRIES
                        + "and revision < :before and changes @> :touching::jsonb order by revision desc limit :limit")
                .param("tenant", tenants.idOf(tenant))
                .param("before", before == null ? Long.MAX_VALUE : before)
                .param("touching", touching.toString())
                .param("limit", limit + 1)
                .query((row, n) -> entry(row))
                .list();
        return found.size() > limit
                ? new Page(found.subList(0, limit), found.get(limit - 1).revision())
                : new Page(found, null);
    }

    Entry get(String tenant, long revision) {
        return jdbc.sql(ENTRIES + "and revision = :revision")
                .param("tenant", tenants.idOf(tenant))
                .param("revision", revision)
                .query((row, n) -> entry(row))
                .optional()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "The tenant '" + tenant + "' has no revision " + revision + "."));
    }

    String document(String tenant, Entry entry) {
        return documentAt(tenant, entry.revision()).orElseThrow();
    }

    Diff diff(String tenant, Entry entry) {
        return Diff.between(documentAt(tenant, entry.revision() - 1).orElse(""), document(tenant, entry));
    }

    private void record(Revised change) {
        String document = transfer.export(change.tenant());
        boolean same = documentAt(change.tenant(), change.revision())
                .filter(document::equals)
                .isPresent();
        jdbc.sql(
                        "insert into revisions (tenant_id, revision, actor, changes, document) values (?, ?, ?, ?::jsonb, ?) on conflict do nothing")
                .param(tenants.idOf(change.tenant()))
                .param(change.revision())
                .param(change.actor())
                .param(json.valueToTree(change.items()).toString())
                .param(same ? null : document)
                .update();
    }

    private Entry entry(ResultSet row) throws SQLException {
        return new Entry(
                row.getLong("revision"),
                row.getTimestamp("time").toInstant(),
                row.getString("actor"),
                json.convertValue(Json.tryRead(row.getString("changes")), ITEMS));
    }
}
