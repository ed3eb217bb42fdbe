package dev.toolgate.app.agents;

import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.snapshot.Agent;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

@Repository
class AgentRepository implements SnapshotPart {
    private final JdbcClient jdbc;

    AgentRepository(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    List<StoredAgent> inTenant(UUID tenantId) {
        Map<UUID, List<StoredAgent.Key>> keys = new HashMap<>();
        jdbc.sql(
                        "select k.* from agent_keys k join agents a on a.id = k.agent_id where a.tenant_id = ? order by k.created_at")
                .param(tenantId)
                .query(row -> {
                    keys.computeIfAbsent(uuid(row, "agent_id"), agent -> new ArrayList<>())
                            .add(new StoredAgent.Key(
                                    uuid(row, "id"),
                                    row.getString("prefix"),
                                    row.getTimestamp("created_at").toInstant()));
                });
        return jdbc.sql("select * from agents where tenant_id = ? order by lower(name)")
                .param(tenantId)
                .query((row, index) -> new StoredAgent(
                        uuid(row, "id"),
                        tenantId,
                        row.getString("name"),
                        row.getBoolean("observe"),
                        row.getBoolean("xml_calls"),
                        keys.getOrDefault(uuid(row, "id"), List.of())))
                .list();
    }

    UUID insert(UUID tenantId, String name, boolean observe, boolean xmlCalls) {
        return jdbc.sql("insert into agents (tenant_id, name, observe, xml_calls) values (?, ?, ?, ?) returning id")
                .params(tenantId, name, observe, xmlCalls)
                .query(UUID.class)
                .single();
    }

    void update(UUID id, boolean observe, boolean xmlCalls) {
        jdbc.sql("update agents set observe = ?, xml_calls = ? where id = ?")
                .params(observe, xmlCalls, id)
                .update();
    }

    void delete(UUID id) {
        jdbc.sql("delete from agents where id = ?").param(id).update();
    }

    UUID insertKey(UUID agentId, String hash, String prefix) {
        return jdbc.sql("insert into agent_keys (agent_id, hash, prefix) values (?, ?, ?) returning id")
                .params(agentId, hash, prefix)
                .query(UUID.class)
                .single();
    }

    boolean deleteKey(UUID agentId, UUID keyId) {
        return jdbc.sql("delete from agent_keys where agent_id = ? and id = ?")
                        .params(agentId, keyId)
                        .update()
                > 0;
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        jdbc.sql("""
        select a.*, t.name as tenant, array(select hash from agent_keys where agent_id = a.id) as hashes
        from agents a join tenants t on t.id = a.tenant_id""")
                .query((row, index) -> new Agent(
                        row.getString("name"),
                        row.getString("tenant"),
                        row.getBoolean("observe"),
                        row.getBoolean("xml_calls"),
                        Set.of((String[]) row.getArray("hashes").getArray())))
                .list()
                .forEach(draft::addAgent);
    }

    private static UUID uuid(ResultSet row, String column) throws SQLException {
        return row.getObject(column, UUID.class);
    }
}
