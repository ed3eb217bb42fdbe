package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** The one place where a password is judged, under the limit on failures. */
@Component
class PasswordCheck implements AuthenticationProvider {
    private static final String LOCKED = "Too many wrong passwords. Try again in five minutes.";

    private final Operators operators;
    private final LoginLimit limit;
    private final AuditLog audit;

    PasswordCheck(Operators operators, LoginLimit limit, AuditLog audit) {
        this.operators = operators;
        this.limit = limit;
        this.audit = audit;
    }

    @Override
    public boolean supports(Class<?> kind) {
        return kind == UsernamePasswordAuthenticationToken.class;
    }

    @Override
    public Authentication authenticate(Authentication typed) {
        String address = ((WebAuthenticationDetails) typed.getDetails()).getRemoteAddress();
        return Login.of(judge(typed.getName(), typed.getCredentials().toString(), address))
                .authentication();
    }

    /** For a change of password. A wrong or locked one is a 400. */
    Operator confirm(String name, String password, String address) {
        try {
            return judge(name, password, address);
        } catch (BadCredentialsException | LockedException e) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    e instanceof LockedException ? LOCKED : "This is not the current password.",
                    e);
        }
    }

    private Operator judge(String name, String password, String address) {
        Operator operator = operators.find(name).orElse(null);
        if (!limit.admit(name, address, operator)) throw new LockedException(LOCKED);
        if (Passwords.matches(password, operator == null ? null : operators.passwordHash(operator))
                && operator != null) {
            limit.succeeded(name, address);
            return operator;
        }
        // A name that is nobody's may be a password in the wrong field, so it is not recorded.
        audit.record(
                AuditEvent.LOGIN_FAILED,
                operator == null ? null : operator.name(),
                null,
                operator == null ? "No operator has the name." : "Wrong password.");
        throw new BadCredentialsException("The name and password do not match");
    }
}
