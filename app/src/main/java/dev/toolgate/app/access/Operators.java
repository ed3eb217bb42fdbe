package dev.toolgate.app.access;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.StoredText;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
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

    private final OperatorRepository repository;
    private final LoginLimit limit;
    private final AuditLog audit;

    Operators(OperatorRepository repository, LoginLimit limit, AuditLog audit) {
        this.repository = repository;
        this.limit = limit;
        this.audit = audit;
    }

    List<Operator> list() {
        return repository.findAll(Sort.by("name")).stream()
                .map(OperatorEntity::shown)
                .toList();
    }

    Optional<Operator> find(String name) {
        return repository.findById(Names.normal(name)).map(OperatorEntity::shown);
    }

    Operator get(String name) {
        return find(name).orElseThrow(() -> unknown(name));
    }

    /** Null if they have none, or if it has changed since the operator was read. */
    @Nullable
    String passwordHash(Operator operator) {
        return unchanged(operator).map(row -> row.passwordHash).orElse(null);
    }

    Issued create(String typedName, Role role) {
        String name = Names.checked(typedName);
        String password = Passwords.generate();
        OperatorEntity row = OperatorEntity.of(name, role).withPassword(Passwords.hash(password), true);
        Operator made = repository.inTurn(() -> {
            if (repository.existsById(name)) throw conflict("Another operator has this name.");
            return repository.save(row).shown();
        });
        audit.changed(null, "Created the operator '" + name + "' as " + role.word() + ".");
        return new Issued(made, password);
    }

    Operator setRole(String name, Role role) {
        Operator before = get(name);
        if (before.sso())
            throw conflict("The identity provider decides the role of " + before.name() + ". Change it there.");
        keepingAnAdmin(before, row -> row.role = role.word());
        if (role != before.role())
            audit.changed(
                    null,
                    "Changed the role of '" + before.name() + "' from "
                            + before.role().word() + " to " + role.word() + ".");
        return get(name);
    }

    Operator remove(String name) {
        Operator operator = get(name);
        keepingAnAdmin(operator, repository::delete);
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
        repository.inTurn(() -> repository.findById(name).map(row -> {
            row.lastLoginAt = Instant.now();
            row.lastLoginFrom = StoredText.name(address);
            return row;
        }));
    }

    private Optional<OperatorEntity> unchanged(Operator operator) {
        return repository.findById(operator.name()).filter(row -> row.stamp.equals(operator.stamp()));
    }

    private Operator store(Operator operator, String password, boolean temporary) {
        if (operator.sso())
            throw conflict("The operator " + operator.name() + " uses single sign-on, and has no password here.");
        String hash = Passwords.hash(password);
        return repository
                .inTurn(() -> unchanged(operator)
                        .map(row -> row.withPassword(hash, temporary).shown()))
                .orElseThrow(() -> conflict("Someone else changed this operator at the same time. Try again."));
    }

    /** One with a password, since the identity provider may be down, or take a role away. */
    private void keepingAnAdmin(Operator changed, Consumer<OperatorEntity> change) {
        repository.inTurn(() -> {
            boolean hadOne = hasAdmin();
            repository.findById(changed.name()).ifPresent(change);
            if (hadOne && !hasAdmin())
                throw conflict("The operator " + changed.name()
                        + " is the last admin with a password. Make another one first.");
            return changed;
        });
    }

    private boolean hasAdmin() {
        return repository.existsByRoleAndIdentityIsNull(Role.ADMIN.word());
    }

    private static ResponseStatusException unknown(String name) {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no operator '" + name + "'.");
    }

    private static ResponseStatusException conflict(String reason) {
        return new ResponseStatusException(HttpStatus.CONFLICT, reason);
    }
}
