package dev.toolgate.app.approvals;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.call.Tool;
import dev.toolgate.spi.ApprovalStore.Asked;
import dev.toolgate.spi.ApprovalStore.Hold;
import dev.toolgate.spi.Context;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * The held calls' side of the table. An entry has at most one holder, whose node renews a short lease, and only its
 * holder can use it. Once the lease is over, the next try of the same call takes the entry, on any node.
 */
@Component
class ApprovalRows {
    static final int MAX_UNDECIDED = 200;
    private static final int MAX_SHOWN_BYTES = 32 << 10;

    /** Either name is null while no operator has decided so. */
    record Standing(
            UUID holder,
            int approved,
            @Nullable String approver,
            @Nullable String denier) {}

    private final JdbcClient jdbc;
    private final TransactionTemplate transactions;

    /** One thread serves all held calls, so it must not hang on a dead connection. */
    @Autowired
    ApprovalRows(DatabasePool database) {
        this(database.withDeadline(Duration.ofSeconds(10)));
    }

    ApprovalRows(DataSource database) {
        this.jdbc = JdbcClient.create(database);
        this.transactions = new TransactionTemplate(new JdbcTransactionManager(database));
    }

    /** Takes or makes an entry for all that is asked, and gives the new ones. Null, with none made, if the inbox is full. */
    @Nullable
    Map<UUID, Asked> enter(Hold hold) {
        String tenant = hold.context().tenant();
        return transactions.execute(status -> {
            jdbc.sql("select pg_advisory_xact_lock(hashtext('approvals'), hashtext(?))")
                    .param(tenant)
                    .query()
                    .listOfRows();
            jdbc.sql("delete from approvals where tenant = ? and expires < now()")
                    .param(tenant)
                    .update();
            long undecided = jdbc.sql("select count(*) from approvals where tenant = ? and state = 'pending'")
                    .param(tenant)
                    .query(Long.class)
                    .single();
            Map<UUID, Asked> fresh = new LinkedHashMap<>();
            for (Asked asked : hold.asked()) {
                String identity = CallIdentity.of(hold.context(), asked);
                if (adopt(hold, identity)) continue;
                if (undecided + fresh.size() >= MAX_UNDECIDED) {
                    status.setRollbackOnly();
                    return null;
                }
                fresh.put(insert(hold, asked, identity), asked);
            }
            return fresh;
        });
    }

    private boolean adopt(Hold hold, String identity) {
        return jdbc.sql("""
                update approvals set holder = ?, held_until = now() + interval '5 s',
                    expires = case state when 'pending' then now() + (3600 + ?) * interval '1 s' else expires end
                where id = (select id from approvals
                    where tenant = ? and identity = ? and state in ('approved', 'pending') and held_until < now()
                    order by state = 'approved' desc, time limit 1 for update)""")
                        .params(hold.id(), hold.timeoutSeconds(), hold.context().tenant(), identity)
                        .update()
                == 1;
    }

    private UUID insert(Hold hold, Asked asked, String identity) {
        Context from = StoredText.names(hold.context());
        Tool tool = asked.call().tool();
        var arguments = StoredText.keep(asked.call().arguments().text(), MAX_SHOWN_BYTES);
        var script = asked.script() == null ? null : StoredText.keep(asked.script(), MAX_SHOWN_BYTES);
        List<@Nullable Object> values = Arrays.asList(
                hold.timeoutSeconds(),
                hold.id(),
                from.tenant(),
                identity,
                from.agent(),
                from.verified(),
                from.server(),
                from.model(),
                from.conversation(),
                StoredText.name(tool.name()),
                tool.namespace() == null ? null : StoredText.name(tool.namespace()),
                arguments.text(),
                asked.call().arguments().readable(),
                arguments.cut(),
                arguments.masked() || (script != null && script.masked()),
                script == null ? null : script.text(),
                script != null && script.cut(),
                asked.decision().policyName(),
                asked.decision().rule());
        values.replaceAll(value -> value instanceof String text ? StoredText.safe(text) : value);
        return jdbc.sql("""
                insert into approvals (expires, held_until, holder, tenant, identity, agent, verified, server, model,
                    conversation, tool, namespace, arguments_text, arguments_readable, arguments_cut, arguments_masked,
                    script, script_cut, policy, rule)
                values (now() + (3600 + ?) * interval '1 s', now() + interval '5 s',
                    ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                returning id""").params(values).query(UUID.class).single();
    }

    /** Renews the holders' leases, and says how their entries stand. */
    List<Standing> renew(Collection<UUID> holders) {
        inherit(holders);
        jdbc.sql("""
                update approvals set held_until = now() + interval '5 s'
                where holder in (:holders) and held_until < now() + interval '4 s'""").param("holders", holders).update();
        return jdbc.sql("""
                select holder, count(*) filter (where state = 'approved') as approved,
                    string_agg(distinct decided_by, ', ') filter (where state = 'approved') as approver,
                    min(decided_by) filter (where state = 'denied') as denier
                from approvals where holder in (:holders) group by holder""").param("holders", holders).query(Standing.class).list();
    }

    /** A try that came while a dead node's lease still ran has an entry of its own. It trades that for the approved one. */
    private void inherit(Collection<UUID> holders) {
        jdbc.sql("""
        with found as (
            select own.id as own, orphan.id as orphan, own.holder as heir
            from approvals own join approvals orphan using (tenant, identity)
            where own.holder in (:holders) and own.state = 'pending' and orphan.state = 'approved'
                and orphan.held_until < now() and orphan.expires > now() and orphan.holder is distinct from own.holder
            limit 1 for update),
        taken as (
            update approvals set holder = heir, held_until = now() + interval '5 s' from found where id = orphan returning own)
        delete from approvals where id in (select own from taken)""").param("holders", holders).update();
    }

    /** Uses all of a call's approvals, or none. */
    boolean use(Hold hold) {
        return Boolean.TRUE.equals(transactions.execute(status -> {
            boolean all = jdbc.sql("update approvals set state = 'used' where holder = ? and state = 'approved'")
                            .param(hold.id())
                            .update()
                    == hold.asked().size();
            if (!all) status.setRollbackOnly();
            return all;
        }));
    }

    /** Leaves the entries of a call that did not run to its next try. */
    void release(Hold hold) {
        jdbc.sql("""
                update approvals set holder = null, held_until = 'epoch',
                    state = case state when 'used' then 'approved' else state end
                where holder = ?""").param(hold.id()).update();
    }
}
