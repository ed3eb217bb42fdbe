package dev.toolgate.app.access;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.StoredText;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.server.ResponseStatusException;

/** The people who can sign in to the dashboard. Each change is recorded in the audit log. */
@Service
class Operators {
    /** With a password that is shown this once. */
    record Issued(@JsonUnwrapped Operator operator, String password) {
        @Override
        public String toString() {
            return "the password of " + operator.name();
        }
    }

    private static final String RETURNING = " returning " + Operator.COLUMNS;

    private final JdbcClient jdbc;
    private final TransactionTemplate transactions;
    private final LoginLimit limit;
    private final AuditLog audit;

    Operators(JdbcClient jdbc, TransactionTemplate transactions, LoginLimit limit, AuditLog audit) {
        this.jdbc = jdbc;
        this.transactions = transactions;
        this.limit = limit;
        this.audit = audit;
    }

    List<Operator> list() {
        return jdbc.sql("select " + Operator.COLUMNS + " from operators order by name")
                .query(Operator.class)
                .list();
    }

    Optional<Operator> find(String name) {
        return jdbc.sql("select " + Operator.COLUMNS + " from operators where name = ?")
                .param(Names.normal(name))
                .query(Operator.class)
                .optional();
    }

    Operator get(String name) {
        return find(name).orElseThrow(() -> unknown(name));
    }

    /** Null if they have none, or if it has changed since the operator was read. */
    @Nullable
    String passwordHash(Operator operator) {
        return jdbc.sql("select password_hash from operators where name = ? and stamp = ?")
                .params(operator.name(), operator.stamp())
                .query(String.class)
                .optional()
                .orElse(null);
    }

    Issued create(String typedName, Role role) {
        String name = Names.checked(typedName);
        String password = Passwords.generate();
        Operator made = jdbc.sql(
                        "insert into operators (name, role, password_hash, password_temporary) values (?, ?, ?, true) on conflict do nothing"
                                + RETURNING)
                .params(name, role.word(), Passwords.hash(password))
                .query(Operator.class)
                .optional()
                .orElseThrow(() -> conflict("Another operator has this name."));
        audit.changed(null, "Created the operator '" + name + "' as " + role.word() + ".");
        return new Issued(made, password);
    }

    Operator setRole(String name, Role role) {
        Operator before = get(name);
        if (before.sso())
            throw conflict("The identity provider decides the role of " + before.name() + ". Change it there.");
        keepingAnAdmin(
                before, jdbc.sql("update operators set role = ? where name = ?").params(role.word(), before.name()));
        if (role != before.role())
            audit.changed(
                    null,
                    "Changed the role of '" + before.name() + "' from "
                            + before.role().word() + " to " + role.word() + ".");
        return get(name);
    }

    Operator remove(String name) {
        Operator operator = get(name);
        keepingAnAdmin(
                operator, jdbc.sql("delete from operators where name = ?").param(operator.name()));
        audit.changed(null, "Removed the operator '" + operator.name() + "'.");
        return operator;
    }

    /** Ends their logins, and lifts the limit on their name. */
    Issued resetPassword(String name) {
        String password = Passwords.generate();
        Operator reset = store(get(name), password, true);
        limit.lift(reset.name());
        audit.changed(null, "Reset the password of '" + reset.name() + "'.");
        return new Issued(reset, password);
    }

    /** Ends their logins. The caller has checked the current password, and the new one. */
    Operator changePassword(Operator operator, String password) {
        Operator changed = store(operator, password, false);
        audit.changed(null, "Changed the password of '" + changed.name() + "'.");
        return changed;
    }

    void noteLogin(String name, String address) {
        jdbc.sql("update operators set last_login_at = now(), last_login_from = ? where name = ?")
                .params(StoredText.name(address), name)
                .update();
    }

    private Operator store(Operator operator, String password, boolean temporary) {
        if (operator.sso())
            throw conflict("The operator " + operator.name() + " uses single sign-on, and has no password here.");
        return jdbc.sql(
                        "update operators set password_hash = ?, password_temporary = ?, stamp = gen_random_uuid() where name = ? and stamp = ?"
                                + RETURNING)
                .params(Passwords.hash(password), temporary, operator.name(), operator.stamp())
                .query(Operator.class)
                .optional()
                .orElseThrow(() -> conflict("Someone else changed this operator at the same time. Try again."));
    }

    /** One with a password, since the identity provider may be down, or take a role away. */
    private void keepingAnAdmin(Operator changed, JdbcClient.StatementSpec change) {
        transactions.executeWithoutResult(status -> {
            // Or two admins could each remove the other.
            jdbc.sql("lock table operators in share row exclusive mode").update();
            boolean hadOne = hasAdmin();
            change.update();
            if (hadOne && !hasAdmin())
                throw conflict("The operator " + changed.name()
                        + " is the last admin with a password. Make another one first.");
        });
    }

    private boolean hasAdmin() {
        return jdbc.sql("select exists (select from operators where role = 'admin' and identity is null)")
                .query(Boolean.class)
                .single();
    }

    private static ResponseStatusException unknown(String name) {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no operator '" + name + "'.");
    }

    private static ResponseStatusException conflict(String reason) {
        return new ResponseStatusException(HttpStatus.CONFLICT, reason);
    }
}
