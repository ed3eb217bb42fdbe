package dev.toolgate.app.access;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;
import org.springframework.security.web.savedrequest.HttpSessionRequestCache;

/** The dashboard's login, CSRF protection and content security policy. */
@Configuration(proxyBeanMethods = false)
class DashboardSecurity {
    private static final String LOGIN = "/ui/login";
    private static final String CONTENT_POLICY =
            "default-src 'self'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
                    + "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    @Bean
    SecurityFilterChain dashboardChain(HttpSecurity http) throws Exception {
        return http.authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers(LOGIN, "/ui/assets/**", "/webjars/**", "/favicon.ico")
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .formLogin(login -> login.loginPage(LOGIN).defaultSuccessUrl("/ui/"))
                .logout(logout -> logout.logoutUrl("/ui/logout").logoutSuccessUrl(LOGIN + "?logout"))
                .requestCache(cache -> cache.requestCache(pagesOnly()))
                .exceptionHandling(faults -> faults.authenticationEntryPoint(
                                (request, response, cause) -> toLogin(request, response))
                        .accessDeniedHandler((request, response, cause) -> refuse(request, response)))
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY))
                        .referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN)))
                .build();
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
    private static void refuse(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (SecurityContextHolder.getContext().getAuthentication() == null) toLogin(request, response);
        else response.sendError(HttpServletResponse.SC_FORBIDDEN);
    }

    private static void toLogin(HttpServletRequest request, HttpServletResponse response) {
        response.setStatus(isHtmx(request) ? HttpServletResponse.SC_UNAUTHORIZED : HttpServletResponse.SC_FOUND);
        response.setHeader(isHtmx(request) ? "HX-Redirect" : "Location", LOGIN);
    }

    private static boolean isHtmx(HttpServletRequest request) {
        return request.getHeader("HX-Request") != null;
    }
}
