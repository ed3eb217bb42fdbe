package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** The operator {@code admin}: the first way in, and the way back in after a lost password. */
@Service
public class FirstAdmin {
    private static final String NAME = "admin";
    private static final String VARIABLE = "TOOLGATE_ADMIN_PASSWORD";

    private final JdbcClient jdbc;
    private final LoginLimit limit;
    private final AuditLog audit;

    FirstAdmin(JdbcClient jdbc, LoginLimit limit, AuditLog audit, Options options) {
        this.jdbc = jdbc;
        this.limit = limit;
        this.audit = audit;
        String password = options.variable(VARIABLE);
        if (password != null) applyIfNew(password);
    }

    /** A value that was applied before is passed over, or each start would undo a change of the password. */
    private void applyIfNew(String password) {
        if (Passwords.tooLong(password))
            throw new StartFailure(VARIABLE + " is too long: it can have " + Passwords.MAX_BYTES + " bytes.");
        Optional<String> applied = jdbc.sql("select password_hash from applied_admin_password")
                .query(String.class)
                .optional();
        if (applied.isPresent() && Passwords.matches(password, applied.get())) return;
        jdbc.sql("""
with applied as (
    insert into applied_admin_password (password_hash) values (:hash)
    on conflict (only_row) do update set password_hash = :hash returning password_hash)
insert into operators (name, role, password_hash) select :name, 'admin', password_hash from applied
on conflict (name) do update
set role = 'admin', password_hash = :hash, password_temporary = false, stamp = gen_random_uuid()""")
                .param("name", NAME)
                .param("hash", Passwords.hash(password))
                .update();
        limit.lift(NAME);
        audit.record(AuditEvent.CHANGE, VARIABLE, null, "Set the password of '" + NAME + "', with the role admin.");
    }

    /** If there is no operator, makes this one and returns its password. Call it when that can be shown. */
    public Optional<String> createIfAlone() {
        if (jdbc.sql("select exists (select from operators)")
                .query(Boolean.class)
                .single()) return Optional.empty();
        String password = Passwords.generate();
        int made = jdbc.sql(
                        "insert into operators (name, role, password_hash) values (?, 'admin', ?) on conflict do nothing")
                .params(NAME, Passwords.hash(password))
                .update();
        return made == 1 ? Optional.of(password) : Optional.empty();
    }
}
