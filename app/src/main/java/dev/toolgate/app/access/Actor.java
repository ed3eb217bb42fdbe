package dev.toolgate.app.access;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.AuthenticatedPrincipal;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Who makes the present request, with the role that they have now. It is looked up for each request, and never stored.
 *
 * @param name as history and the audit log show it
 */
record Actor(String name, Role role) implements AuthenticatedPrincipal {
    static @Nullable Actor current() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        return authentication != null && authentication.getPrincipal() instanceof Actor actor ? actor : null;
    }

    /** In a new context, since the present one may be the session's. */
    void makeCurrent() {
        SecurityContext context = SecurityContextHolder.createEmptyContext();
        context.setAuthentication(UsernamePasswordAuthenticationToken.authenticated(this, null, List.of()));
        SecurityContextHolder.setContext(context);
    }

    @Override
    public String getName() {
        return name;
    }
}
