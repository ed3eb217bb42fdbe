package dev.toolgate.app.approvals;

import dev.toolgate.app.audit.AuditLog;
import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** The operators' side of the table. */
@Service
class Inbox {
    private static final String COLUMNS = "*, held_until > now() as held";
    private static final String UNDECIDED = " tenant = ? and state = 'pending' and expires > now()";

    private final JdbcClient jdbc;
    private final HeldCalls held;
    private final AuditLog audit;

    Inbox(JdbcClient jdbc, HeldCalls held, AuditLog audit) {
        this.audit = audit;
        this.jdbc = jdbc;
        this.held = held;
    }

    /** Newest first. */
    List<Approval> undecided(String tenant) {
        return jdbc.sql("select " + COLUMNS + " from approvals where" + UNDECIDED + " order by time desc")
                .param(tenant)
                .query(Approval.class)
                .list();
    }

    List<Approval> lastDecided(String tenant) {
        return jdbc.sql(
                        "select " + COLUMNS
                                + " from approvals where tenant = ? and state <> 'pending' and expires > now() order by expires desc limit 10")
                .param(tenant)
                .query(Approval.class)
                .list();
    }

    /** For the navigation, which the error page has too: without a database there is nothing to show. */
    public long count(String tenant) {
        try {
            return jdbc.sql("select count(*) from approvals where" + UNDECIDED)
                    .param(tenant)
                    .query(Long.class)
                    .single();
        } catch (org.springframework.dao.DataAccessResourceFailureException e) {
            return 0;
        }
    }

    /** The first decision stands. */
    Approval decide(String operator, String tenant, UUID id, boolean approve) {
        Approval decided = jdbc.sql(
                        "update approvals set state = ?, decided_by = ?, expires = now() + interval '1 hour' where id = ? and"
                                + UNDECIDED + " returning " + COLUMNS)
                .params(approve ? "approved" : "denied", operator, id, tenant)
                .query(Approval.class)
                .optional()
                .orElseThrow(() -> tooLate(tenant, id));
        held.wake();
        audit.changed(
                tenant,
                (approve ? "Approved" : "Denied") + " the call of '" + decided.tool() + "' by '" + decided.agent()
                        + "' (" + id + ").");
        return decided;
    }

    /** A 404 or a 409, which says how it ended, unless the entry is still to be decided. */
    Approval pending(String tenant, UUID id) {
        return jdbc.sql("select " + COLUMNS + " from approvals where id = ? and" + UNDECIDED)
                .params(id, tenant)
                .query(Approval.class)
                .optional()
                .orElseThrow(() -> tooLate(tenant, id));
    }

    private ResponseStatusException tooLate(String tenant, UUID id) {
        return jdbc.sql("""
                select case state when 'denied' then 'denied' else 'approved' end || ' by ' || decided_by
                from approvals where id = ? and tenant = ? and state <> 'pending'""")
                .params(id, tenant)
                .query(String.class)
                .optional()
                .map(how -> new ResponseStatusException(HttpStatus.CONFLICT, "This call was already " + how + "."))
                .orElseGet(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "No such call is in the inbox. It may have expired."));
    }
}
