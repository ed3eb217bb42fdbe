package dev.toolgate.app.audit;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Revised;
import dev.toolgate.app.database.DatabasePool;
import java.time.Duration;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Service;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Writes the audit log. The address is that of the request which this thread serves, if there is one. */
@Service
public class AuditLog {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
    /** For each kind of event, so that a flood of failed logins cannot push out the changes. */
    static final int KEPT = 100_000;

    static final int TRIM_EVERY = 1_000;
    private static final int MAX_DETAIL_BYTES = 2_000;

    private final JdbcClient inTransaction;
    /** On connections of its own, so that a refusal's entry outlives the transaction that is refused. */
    private final JdbcClient apart;

    AuditLog(JdbcClient jdbc, DatabasePool database) {
        this.inTransaction = jdbc;
        this.apart = JdbcClient.create(database.withDeadline(Duration.ofSeconds(10)));
    }

    /** A change that the present request has made outside {@code Changes}, whose revisions are recorded unasked. */
    public void changed(@Nullable String tenant, String detail) {
        record(AuditEvent.CHANGE, requester(), tenant, detail);
    }

    /** Never throws: what it tells of has happened, so an entry that cannot be stored goes to the log. */
    public void record(AuditEvent event, @Nullable String actor, @Nullable String tenant, String detail) {
        try {
            insert(apart, event, actor, tenant, detail);
        } catch (DataAccessException e) {
            LOG.warn(
                    "Not stored in the audit log: {} by {} from {}: {}",
                    StoredText.of(event),
                    actor,
                    address(),
                    stored(detail));
        }
    }

    @EventListener
    void revised(Revised change) {
        insert(
                inTransaction,
                AuditEvent.CHANGE,
                change.actor(),
                change.tenant(),
                "Revision " + change.revision() + ": "
                        + change.items().stream().map(Change.Item::toString).collect(Collectors.joining(", ")) + ".");
    }

    static @Nullable String requester() {
        Authentication requester = SecurityContextHolder.getContext().getAuthentication();
        return requester == null ? null : requester.getName();
    }

    private static void insert(
            JdbcClient jdbc, AuditEvent event, @Nullable String actor, @Nullable String tenant, String detail) {
        long id = jdbc.sql(
                        "insert into audit_log (event, actor, address, tenant, detail) values (?, ?, ?, ?, ?) returning id")
                .param(StoredText.of(event))
                .param(actor)
                .param(address())
                .param(tenant == null ? null : stored(tenant))
                .param(stored(detail))
                .query(Long.class)
                .single();
        if (id % TRIM_EVERY != 0) return;
        for (AuditEvent each : AuditEvent.values())
            jdbc.sql("""
delete from audit_log where event = :event
and id <= (select id from audit_log where event = :event order by id desc offset :kept limit 1)""")
                    .param("event", StoredText.of(each))
                    .param("kept", KEPT)
                    .update();
    }

    private static String stored(String text) {
        return StoredText.cut(text, MAX_DETAIL_BYTES).replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }

    private static @Nullable String address() {
        return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                ? stored(current.getRequest().getRemoteAddr())
                : null;
    }
}
