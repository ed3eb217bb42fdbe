package dev.toolgate.app.access;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** The admin API takes a bearer key and never a cookie, which is why it needs no CSRF token. */
@Configuration(proxyBeanMethods = false)
class ApiSecurity {
    static final RequestMatcher ROUTES = anyOf("/api/**", "/policies", "/metrics");
    /** These tell of an outage, so they must answer during one. */
    private static final RequestMatcher MONITORING = anyOf("/api/status", "/metrics");

    private static final String BEARER = "Bearer ";
    private static final String ADVICE = "The admin key is missing or wrong. Send it as 'Authorization: Bearer <key>'."
            + " Make one in the dashboard, or start Toolgate with TOOLGATE_ADMIN_KEY set.";

    private final AdminKeys keys;
    private final ApiProblems problems;

    ApiSecurity(AdminKeys keys, ApiProblems problems) {
        this.keys = keys;
        this.problems = problems;
    }

    @Bean
    @Order(1)
    SecurityFilterChain apiChain(HttpSecurity http, RoleCheck roles) throws Exception {
        return http.securityMatcher(ROUTES)
                .csrf(csrf -> csrf.disable())
                .logout(logout -> logout.disable())
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(this::authenticate, AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests.anyRequest().access(RoleCheck.BY_ROUTE))
                .exceptionHandling(faults -> faults.authenticationEntryPoint((request, response, cause) -> {
                            response.setHeader("WWW-Authenticate", "Bearer");
                            problems.write(response, ProblemDetail.forStatusAndDetail(HttpStatus.UNAUTHORIZED, ADVICE));
                        })
                        .accessDeniedHandler((request, response, cause) -> problems.write(
                                response,
                                roles.refusal(Objects.requireNonNull(Actor.current()), request)
                                        .getBody())))
                .build();
    }

    private void authenticate(ServletRequest in, ServletResponse out, FilterChain chain)
            throws IOException, ServletException {
        var request = (HttpServletRequest) in;
        String header = request.getHeader("Authorization");
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            String key = header.substring(BEARER.length()).strip();
            try {
                keys.holder(key).ifPresent(Actor::makeCurrent);
            } catch (DataAccessException e) {
                Optional<Actor> remembered = MONITORING.matches(request) ? keys.lastKnownHolder(key) : Optional.empty();
                if (remembered.isEmpty()) {
                    problems.write((HttpServletResponse) out, ApiProblems.describe(e));
                    return;
                }
                remembered.get().makeCurrent();
            }
        }
        chain.doFilter(in, out);
    }

    private static RequestMatcher anyOf(String... paths) {
        return new OrRequestMatcher(Stream.of(paths)
                .<RequestMatcher>map(PathPatternRequestMatcher.withDefaults()::matcher)
                .toList());
    }
}
