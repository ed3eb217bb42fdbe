package dev.toolgate.app.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.AuthenticatedPrincipal;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;

/** All that a session keeps of its operator. It has no role: {@link LoginCheck} reads that for each request. */
record Login(String name, UUID stamp, Instant until) implements AuthenticatedPrincipal, Serializable {
    /** Toolgate hears nothing from the identity provider between logins, so it must ask again. */
    private static final Duration SSO_LIFETIME = Duration.ofHours(12);

    static Login of(Operator operator) {
        return new Login(
                operator.name(),
                operator.stamp(),
                operator.sso() ? Instant.now().plus(SSO_LIFETIME) : Instant.MAX);
    }

    boolean holdsFor(Operator operator) {
        return stamp.equals(operator.stamp()) && Instant.now().isBefore(until);
    }

    Authentication authentication() {
        return UsernamePasswordAuthenticationToken.authenticated(this, null, List.of());
    }

    void storeIn(HttpServletRequest request, HttpServletResponse response) {
        new HttpSessionSecurityContextRepository()
                .saveContext(new SecurityContextImpl(authentication()), request, response);
    }

    @Override
    public String getName() {
        return name;
    }
}
