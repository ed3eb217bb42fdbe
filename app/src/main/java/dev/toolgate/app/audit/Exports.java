package dev.toolgate.app.audit;

import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.snapshot.Tenant;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Records each request to a route that ends in {@code /export} or {@code /download}, before anything is sent. */
@Component
class Exports implements WebMvcConfigurer, HandlerInterceptor {
    private final AuditLog audit;
    private final CurrentTenant shown;

    Exports(AuditLog audit, CurrentTenant shown) {
        this.audit = audit;
        this.shown = shown;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this);
    }

    /** The query is left out, since a search may be for a secret. */
    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        String route = String.valueOf(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE));
        if (route.endsWith("/export") || route.endsWith("/download")) {
            String tenant = route.startsWith("/ui/")
                    ? shown.name()
                    : Objects.requireNonNullElse(request.getParameter("tenant"), Tenant.DEFAULT);
            audit.record(
                    AuditEvent.EXPORT,
                    AuditLog.requester(),
                    tenant,
                    request.getMethod() + " " + request.getServletPath());
        }
        return true;
    }
}
