package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** The operator {@code admin}: the first way in, and the way back in after a lost password. */
@Service
public class FirstAdmin implements SmartInitializingSingleton {
    private static final String NAME = "admin";
    private static final String VARIABLE = "TOOLGATE_ADMIN_PASSWORD";

    private final JdbcClient jdbc;
    private final OperatorRepository operators;
    private final @Nullable String given;
    private final CompletableFuture<Boolean> applied;
    private final LoginLimit limit;
    private final AuditLog audit;

    FirstAdmin(JdbcClient jdbc, OperatorRepository operators, LoginLimit limit, AuditLog audit, Options options) {
        this.jdbc = jdbc;
        this.limit = limit;
        this.audit = audit;
        this.operators = operators;
        String password = options.variable(VARIABLE);
        this.given = password;
        // Comparing a hash takes a while, so the start goes on beside it.
        this.applied = password == null || Passwords.tooLong(password)
                ? CompletableFuture.completedFuture(false)
                : CompletableFuture.supplyAsync(() -> wasApplied(jdbc, password));
    }

    private static boolean wasApplied(JdbcClient jdbc, String password) {
        return jdbc.sql("select password_hash from applied_admin_password")
                .query(String.class)
                .optional()
                .filter(hash -> Passwords.matches(password, hash))
                .isPresent();
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (given != null) applyIfNew(given);
    }

    /** A value that was applied before is passed over, or each start would undo a change of the password. */
    private void applyIfNew(String password) {
        if (Passwords.tooLong(password))
            throw new StartFailure(VARIABLE + " is too long: it can have " + Passwords.MAX_BYTES + " bytes.");
        if (applied.join()) return;
        String hash = Passwords.hash(password);
        operators.inTurn(() -> {
            jdbc.sql(
                            "insert into applied_admin_password (password_hash) values (?) on conflict (only_row) do update set password_hash = excluded.password_hash")
                    .param(hash)
                    .update();
            OperatorEntity admin = operators.findById(NAME).orElseGet(() -> OperatorEntity.of(NAME, Role.ADMIN));
            admin.role = Role.ADMIN.word();
            return operators.save(admin.withPassword(hash, false));
        });
        limit.lift(NAME);
        audit.record(AuditEvent.CHANGE, VARIABLE, null, "Set the password of '" + NAME + "', with the role admin.");
    }

    /** If there is no operator, makes this one and returns its password. Call it when that can be shown. */
    public Optional<String> createIfAlone() {
        return operators.inTurn(() -> {
            if (operators.existsBy()) return Optional.empty();
            String password = Passwords.generate();
            operators.save(OperatorEntity.of(NAME, Role.ADMIN).withPassword(Passwords.hash(password), false));
            return Optional.of(password);
        });
    }
}
