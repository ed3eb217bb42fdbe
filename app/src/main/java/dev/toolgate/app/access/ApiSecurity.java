package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.launch.Options;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** The admin API takes a bearer key and never a cookie, which is why it needs no CSRF token. */
@Configuration(proxyBeanMethods = false)
class ApiSecurity {
    static final RequestMatcher ROUTES = new OrRequestMatcher(
            PathPatternRequestMatcher.withDefaults().matcher("/api/**"),
            PathPatternRequestMatcher.withDefaults().matcher("/policies"));
    private static final String BEARER = "Bearer ";

    private final @Nullable String key;

    ApiSecurity(Options options) {
        this.key = options.variable("TOOLGATE_ADMIN_KEY");
    }

    @Bean
    @Order(1)
    SecurityFilterChain apiChain(HttpSecurity http, ApiProblems problems) throws Exception {
        String advice = key == null
                ? "The admin API has no key. Start Toolgate with TOOLGATE_ADMIN_KEY set."
                : "The admin key is missing or wrong. Send it as 'Authorization: Bearer <key>'.";
        return http.securityMatcher(ROUTES)
                .csrf(csrf -> csrf.disable())
                .logout(logout -> logout.disable())
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(this::authenticate, AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                .exceptionHandling(faults -> faults.authenticationEntryPoint((request, response, cause) -> {
                    response.setHeader("WWW-Authenticate", "Bearer");
                    problems.write(response, ProblemDetail.forStatusAndDetail(HttpStatus.UNAUTHORIZED, advice));
                }))
                .build();
    }

    private void authenticate(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (carriesKey(((HttpServletRequest) request).getHeader("Authorization"))) {
            SecurityContextHolder.getContext()
                    .setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                            "admin key", null, AuthorityUtils.createAuthorityList("ROLE_ADMIN")));
        }
        chain.doFilter(request, response);
    }

    private boolean carriesKey(@Nullable String header) {
        return key != null
                && header != null
                && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && MessageDigest.isEqual(
                        header.substring(BEARER.length()).strip().getBytes(UTF_8),
                        key.strip().getBytes(UTF_8));
    }
}
