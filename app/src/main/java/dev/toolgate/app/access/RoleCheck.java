package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.configuration.Change;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Holds requests to {@link Permissions}, and words and records each refusal. */
@Component
public class RoleCheck {
    static final AuthorizationManager<RequestAuthorizationContext> BY_ROUTE = (authentication, context) -> {
        Actor actor = Actor.current();
        return new AuthorizationDecision(
                actor != null && actor.role().covers(Permissions.neededFor(context.getRequest())));
    };

    private final AuditLog audit;

    RoleCheck(AuditLog audit) {
        this.audit = audit;
    }

    /** Throws a 403 that names what the importer may not change. {@code --config} has no role, and may change all. */
    public void requireForImport(Change change) {
        Actor actor = Actor.current();
        if (actor == null) return;
        List<String> beyond = change.items().stream()
                .filter(item -> !actor.role().covers(Permissions.neededToImport(item)))
                .map(Change.Item::toString)
                .toList();
        if (!beyond.isEmpty())
            throw refusal(actor, "This import would have " + String.join(", ", beyond) + ". That", Role.ADMIN);
    }

    ResponseStatusException refusal(Actor actor, HttpServletRequest request) {
        return refusal(actor, request.getMethod() + " " + request.getRequestURI(), Permissions.neededFor(request));
    }

    private ResponseStatusException refusal(Actor actor, String what, Role needed) {
        String reason = what + " needs the role " + needed.word() + ", and " + actor.name() + " has the role "
                + actor.role().word() + ".";
        audit.record(AuditEvent.REFUSAL, actor.name(), null, reason);
        return new ResponseStatusException(HttpStatus.FORBIDDEN, reason);
    }
}
