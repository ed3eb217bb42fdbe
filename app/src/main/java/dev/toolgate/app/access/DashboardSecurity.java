package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.launch.Options;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.context.SecurityContextHolderFilter;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;
import org.springframework.security.web.savedrequest.HttpSessionRequestCache;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** The dashboard's login, CSRF protection and content security policy. */
@Configuration(proxyBeanMethods = false)
class DashboardSecurity {
    static final String LOGIN = "/ui/login";
    /** These are served to anyone, and without a look at the database. */
    static final RequestMatcher WITHOUT_LOGIN =
            new OrRequestMatcher(Stream.of("/ui/assets/**", "/webjars/**", "/favicon.ico")
                    .<RequestMatcher>map(PathPatternRequestMatcher.withDefaults()::matcher)
                    .toList());

    private static final String CONTENT_POLICY =
            "default-src 'self'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
                    + "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private final RoleCheck roles;
    private final AuditLog audit;

    DashboardSecurity(RoleCheck roles, AuditLog audit) {
        this.roles = roles;
        this.audit = audit;
    }

    @Bean
    SecurityFilterChain dashboardChain(
            HttpSecurity http, Options options, Operators operators, SsoOperators ssoOperators) throws Exception {
        var welcome = new LoginSuccess(operators, audit);
        if (options.oidc().configured()) new SingleSignOn(options, ssoOperators, welcome, audit).addTo(http);
        return http.addFilterAfter(new LoginCheck(operators), SecurityContextHolderFilter.class)
                .authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers(WITHOUT_LOGIN)
                        .permitAll()
                        .requestMatchers(LOGIN)
                        .permitAll()
                        .anyRequest()
                        .access(RoleCheck.BY_ROUTE))
                .formLogin(login -> login.loginPage(LOGIN)
                        .successHandler(welcome)
                        .failureHandler((request, response, cause) -> move(
                                request, response, LOGIN + (cause instanceof LockedException ? "?locked" : "?error"))))
                .logout(logout -> logout.logoutUrl("/ui/logout").logoutSuccessHandler((request, response, leaving) -> {
                    if (leaving != null) audit.record(AuditEvent.LOGOUT, leaving.getName(), null, "Signed out.");
                    move(request, response, LOGIN + "?logout");
                }))
                .requestCache(cache -> cache.requestCache(pagesOnly()))
                .exceptionHandling(faults -> faults.authenticationEntryPoint(
                                (request, response, cause) -> toLogin(request, response))
                        .accessDeniedHandler(this::refuse))
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY))
                        .referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN)))
                .build();
    }

    /** A browser that brings a login's cookie is told why it must sign in again. */
    private static void toLogin(HttpServletRequest request, HttpServletResponse response) {
        boolean ended = request.getRequestedSessionId() != null && !request.isRequestedSessionIdValid();
        move(request, response, ended ? LOGIN + "?expired" : LOGIN);
    }

    /** After logging in, an operator returns to the page that was asked for, never to a fragment. */
    private static HttpSessionRequestCache pagesOnly() {
        HttpSessionRequestCache cache = new HttpSessionRequestCache();
        cache.setMatchingRequestParameterName(null);
        cache.setRequestMatcher(request ->
                request.getMethod().equals("GET") && request.getRequestURI().startsWith("/ui/") && !isHtmx(request));
        return cache;
    }

    /** The CSRF token ends with its login, so a form sent after that fails here first. */
    private void refuse(HttpServletRequest request, HttpServletResponse response, AccessDeniedException cause)
            throws IOException {
        Actor actor = Actor.current();
        if (actor == null) {
            toLogin(request, response);
            return;
        }
        if (!(cause instanceof CsrfException)) {
            request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, roles.refusal(actor, request));
            response.setHeader(
                    "X-Toolgate-Needs-Role", Permissions.neededFor(request).word());
        }
        response.sendError(HttpServletResponse.SC_FORBIDDEN);
    }

    /** Moves the whole page, also where a fragment was asked for. */
    static void move(HttpServletRequest request, HttpServletResponse response, String to) {
        response.setStatus(isHtmx(request) ? HttpServletResponse.SC_UNAUTHORIZED : HttpServletResponse.SC_FOUND);
        response.setHeader(isHtmx(request) ? "HX-Redirect" : "Location", to);
    }

    private static boolean isHtmx(HttpServletRequest request) {
        return request.getHeader("HX-Request") != null;
    }
}
