package dev.toolgate.app.web;

import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.snapshot.Tenant;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseCookie;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.WebUtils;

/**
 * The tenant whose policies, agents and calls the pages show. A cookie holds the browser's choice, but a page's forms
 * and background requests name the tenant that it was drawn for, so a switch in another tab does not redirect them.
 */
@Component
public class CurrentTenant {
    private static final String COOKIE = "toolgate_tenant";
    private static final String FIELD = "_tenant";
    private static final String HEADER = "X-Toolgate-Tenant";

    private final HttpServletRequest request;
    private final LiveSnapshot live;

    CurrentTenant(HttpServletRequest request, LiveSnapshot live) {
        this.request = request;
        this.live = live;
    }

    public String name() {
        String ofPage = request.getHeader(HEADER) != null ? request.getHeader(HEADER) : request.getParameter(FIELD);
        if (ofPage != null) {
            if (!exists(ofPage))
                throw new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "The tenant '" + ofPage + "' no longer exists.");
            return ofPage;
        }
        Cookie chosen = WebUtils.getCookie(request, COOKIE);
        return chosen != null && exists(chosen.getValue()) ? chosen.getValue() : Tenant.DEFAULT;
    }

    public void choose(String name, HttpServletResponse response) {
        response.addHeader(
                "Set-Cookie",
                ResponseCookie.from(COOKIE, name)
                        .path("/ui")
                        .httpOnly(true)
                        .sameSite("Lax")
                        .secure(request.isSecure())
                        .build()
                        .toString());
    }

    /** Makes the pages that follow a form or a link from outside show the tenant that it names. */
    void followForm(HttpServletResponse response) {
        String ofForm = request.getParameter(FIELD);
        if (ofForm != null && exists(ofForm)) choose(ofForm, response);
    }

    PageFrame frame(String operator) {
        Map<String, Tenant> all = live.get().tenants();
        String name = name();
        Tenant tenant = all.get(name);
        return new PageFrame(
                operator,
                name,
                tenant != null && tenant.observe(),
                all.keySet().stream().sorted().toList(),
                request.getServletPath(),
                request.getMethod().equals("POST"));
    }

    private boolean exists(String name) {
        return live.get().tenants().containsKey(name);
    }
}
