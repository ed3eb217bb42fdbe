package dev.toolgate.app.access;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

/** Reads a login's operator anew for each request, so that a change to them holds at once on every node. */
final class LoginCheck implements Filter {
    /** The request's attribute that holds the {@link Operator}, for controllers and templates. */
    static final String SIGNED_IN = "signedIn";

    private final Operators operators;

    LoginCheck(Operators operators) {
        this.operators = operators;
    }

    @Override
    public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
            throws IOException, ServletException {
        var request = (HttpServletRequest) in;
        Operator operator =
                request.getDispatcherType() == DispatcherType.ERROR || DashboardSecurity.WITHOUT_LOGIN.matches(request)
                        ? null
                        : operatorOf(request);
        if (operator != null) {
            new Actor(operator.name(), operator.role()).makeCurrent();
            request.setAttribute(SIGNED_IN, operator);
            if (operator.passwordTemporary()
                    && !request.getServletPath().matches("/ui/(?:password|logout|login(?:/.*)?)")) {
                DashboardSecurity.move(request, (HttpServletResponse) out, "/ui/password");
                return;
            }
        }
        chain.doFilter(in, out);
    }

    /** Ends a login that no longer holds. */
    private @Nullable Operator operatorOf(HttpServletRequest request) {
        Authentication stored = SecurityContextHolder.getContext().getAuthentication();
        if (stored == null) return null;
        if (stored.getPrincipal() instanceof Login login) {
            Optional<Operator> operator = operators.find(login.name()).filter(login::holdsFor);
            if (operator.isPresent()) return operator.get();
        }
        request.getSession().invalidate();
        SecurityContextHolder.clearContext();
        return null;
    }
}
