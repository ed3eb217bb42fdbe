package dev.toolgate.app.web;

import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.database.Outage;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.session.web.http.SessionRepositoryFilter;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** While the database is away, answers for every page with one that says so. It runs ahead of the login, which is stored there. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
class OutageFilter extends OncePerRequestFilter {
    /** Holds the method of a request that is answered with the outage's page. */
    static final String ATTRIBUTE = OutageFilter.class.getName();

    private static final Pattern PAGE = Pattern.compile("/|/ui(?!/assets/)(/.*)?");

    private final DatabasePool database;

    OutageFilter(DatabasePool database) {
        this.database = database;
    }

    @Override
    protected boolean shouldNotFilterErrorDispatch() {
        return false;
    }

    @Override
    protected void doFilterNestedErrorDispatch(
            HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        doFilterInternal(request, response, chain);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            chain.doFilter(
                    database.isDown() || request.getAttribute(ATTRIBUTE) != null ? withoutLogin(request) : request,
                    response);
        } else if (!database.isDown()) {
            try {
                chain.doFilter(request, response);
            } catch (ServletException | RuntimeException e) {
                // The outage has begun, and is not yet known.
                String refusal = Outage.refusal(e);
                if ((refusal == null && !Outage.caused(e)) || response.isCommitted()) throw e;
                request.setAttribute("databaseRefusal", refusal);
                // The page that says so must not try again to store a new login's session.
                request.removeAttribute(SessionRepositoryFilter.SESSION_REPOSITORY_ATTR + ".CURRENT_SESSION");
                response.reset();
                refuse(request, response);
            }
        } else if (PAGE.matcher(request.getServletPath()).matches()) {
            refuse(request, response);
        } else {
            chain.doFilter(withoutLogin(request), response);
        }
    }

    private static void refuse(HttpServletRequest request, HttpServletResponse response) throws IOException {
        request.setAttribute(ATTRIBUTE, request.getMethod());
        response.setHeader("X-Toolgate-Database", "down");
        response.setHeader("Cache-Control", "no-store");
        if (request.getMethod().equals("GET")) response.setHeader("Refresh", "5");
        response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
    }

    /** With no cookie, nothing looks a login up. */
    private static HttpServletRequest withoutLogin(HttpServletRequest request) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public Cookie[] getCookies() {
                return new Cookie[0];
            }
        };
    }
}
