package dev.toolgate.app.access;

import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.launch.Options;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizationRequestRedirectFilter;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;

/**
 * Sign-on by OpenID Connect. It is only loaded where it is configured. A link starts it, since the content security
 * policy would not let a form lead on to the provider.
 */
final class SingleSignOn {
    private final IdentityProvider provider;
    private final SsoOperators operators;
    private final LoginSuccess welcome;
    private final AuditLog audit;

    SingleSignOn(Options options, SsoOperators operators, LoginSuccess welcome, AuditLog audit) {
        this.provider = new IdentityProvider(options);
        this.operators = operators;
        this.welcome = welcome;
        this.audit = audit;
    }

    void addTo(HttpSecurity http) throws Exception {
        http.oauth2Login(login -> login.loginPage(DashboardSecurity.LOGIN)
                .clientRegistrationRepository(provider)
                .authorizedClientRepository(new NoTokensKept())
                .authorizationEndpoint(start -> start.baseUri(DashboardSecurity.LOGIN))
                .loginProcessingUrl(IdentityProvider.CALLBACK)
                .tokenEndpoint(tokens -> tokens.accessTokenResponseClient(provider.tokens()))
                .userInfoEndpoint(users -> users.oidcUserService(provider.users()))
                .successHandler(this::vouchedFor)
                .failureHandler(this::failed)
                .addObjectPostProcessor(new ObjectPostProcessor<OAuth2AuthorizationRequestRedirectFilter>() {
                    @Override
                    public <F extends OAuth2AuthorizationRequestRedirectFilter> F postProcess(F start) {
                        start.setAuthenticationFailureHandler(SingleSignOn.this::failed);
                        return start;
                    }
                }));
    }

    /** Puts a {@link Login} in place of the provider's tokens, before the session is stored. */
    private void vouchedFor(HttpServletRequest request, HttpServletResponse response, Authentication vouched)
            throws IOException, ServletException {
        Map<String, Object> claims = ((OidcUser) vouched.getPrincipal()).getClaims();
        Optional<Operator> operator = operators.admit(claims);
        if (operator.isEmpty()) {
            request.getSession().invalidate();
            audit.record(
                    AuditEvent.LOGIN_FAILED,
                    SsoOperators.nameOf(claims),
                    null,
                    "No value of the role claim gives a role.");
            DashboardSecurity.move(request, response, DashboardSecurity.LOGIN + "?no_role");
            return;
        }
        Login login = Login.of(operator.get());
        login.storeIn(request, response);
        welcome.onAuthenticationSuccess(request, response, login.authentication());
    }

    private void failed(HttpServletRequest request, HttpServletResponse response, AuthenticationException cause) {
        audit.record(
                AuditEvent.LOGIN_FAILED,
                null,
                null,
                "Single sign-on failed: " + provider.withoutSecret(String.valueOf(cause.getMessage())));
        DashboardSecurity.move(request, response, DashboardSecurity.LOGIN + "?sso_failed");
    }

    /** Toolgate calls nothing in the operator's name, so it has no use for an access token. */
    private static final class NoTokensKept implements OAuth2AuthorizedClientRepository {
        @Override
        @SuppressWarnings("TypeParameterUnusedInFormals")
        public <T extends OAuth2AuthorizedClient> @Nullable T loadAuthorizedClient(
                String id, Authentication operator, HttpServletRequest request) {
            return null;
        }

        @Override
        public void saveAuthorizedClient(
                OAuth2AuthorizedClient client,
                Authentication operator,
                HttpServletRequest request,
                HttpServletResponse response) {}

        @Override
        public void removeAuthorizedClient(
                String id, Authentication operator, HttpServletRequest request, HttpServletResponse response) {}
    }
}
