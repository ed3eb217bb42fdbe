package dev.toolgate.app.access;

import dev.toolgate.app.launch.OidcFlags;
import dev.toolgate.app.launch.Options;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.converter.FormHttpMessageConverter;
import org.springframework.security.oauth2.client.endpoint.RestClientAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.http.OAuth2ErrorResponseErrorHandler;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.userinfo.DefaultOAuth2UserService;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.http.converter.OAuth2AccessTokenResponseHttpMessageConverter;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** The OpenID Connect provider. It is first asked at the first sign-on, so that Toolgate starts while it is down. */
final class IdentityProvider implements ClientRegistrationRepository {
    static final String ID = "oidc";
    static final String CALLBACK = DashboardSecurity.LOGIN + "/" + ID + "/callback";
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final SimpleClientHttpRequestFactory connections = new SimpleClientHttpRequestFactory();
    /** Anyone can start a sign-on, and must not be able to keep all the dashboard's threads waiting on a silent provider. */
    private final Semaphore discoveries = new Semaphore(2);

    private final OidcFlags flags;
    private final @Nullable String secret;
    private volatile @Nullable ClientRegistration discovered;

    IdentityProvider(Options options) {
        this.flags = options.oidc();
        this.secret = options.variable("TOOLGATE_OIDC_CLIENT_SECRET");
        connections.setConnectTimeout(PATIENCE);
        connections.setReadTimeout(PATIENCE);
    }

    @Override
    public @Nullable ClientRegistration findByRegistrationId(String id) {
        if (!id.equals(ID)) return null;
        if (discovered != null) return discovered;
        if (!discoveries.tryAcquire()) throw unavailable("it has not answered yet", null);
        try {
            discovered = discover();
            return discovered;
        } catch (RuntimeException e) {
            throw unavailable(String.valueOf(e.getMessage()), e);
        } finally {
            discoveries.release();
        }
    }

    RestClientAuthorizationCodeTokenResponseClient tokens() {
        var tokens = new RestClientAuthorizationCodeTokenResponseClient();
        tokens.setRestClient(RestClient.builder()
                .requestFactory(connections)
                .messageConverters(
                        List.of(new FormHttpMessageConverter(), new OAuth2AccessTokenResponseHttpMessageConverter()))
                .defaultStatusHandler(new OAuth2ErrorResponseErrorHandler())
                .build());
        return tokens;
    }

    OidcUserService users() {
        var userInfo = new DefaultOAuth2UserService();
        userInfo.setRestOperations(new RestTemplate(connections));
        var users = new OidcUserService();
        users.setOauth2UserService(userInfo);
        return users;
    }

    /** A provider's error may repeat what it was sent. */
    String withoutSecret(String message) {
        return secret == null ? message : message.replace(secret.strip(), "[the client secret]");
    }

    private ClientRegistration discover() {
        Map<String, Object> metadata = Objects.requireNonNull(
                RestClient.builder()
                        .requestFactory(connections)
                        .build()
                        .get()
                        .uri(URI.create(flags.issuer().replaceFirst("/$", "") + "/.well-known/openid-configuration"))
                        .retrieve()
                        .body(new ParameterizedTypeReference<Map<String, Object>>() {}),
                "its configuration is empty");
        if (!flags.issuer().equals(metadata.get("issuer")))
            throw new IllegalStateException(
                    "it calls itself " + metadata.get("issuer") + ", which --oidc-issuer must match exactly");
        ClientRegistration.Builder client = ClientRegistrations.fromOidcConfiguration(metadata)
                .registrationId(ID)
                .clientId(flags.clientId())
                .scope(flags.scopes())
                .redirectUri("{baseUrl}" + CALLBACK)
                .clientSettings(ClientRegistration.ClientSettings.builder()
                        .requireProofKey(true)
                        .build());
        return (secret == null
                        ? client.clientAuthenticationMethod(ClientAuthenticationMethod.NONE)
                        : client.clientSecret(secret.strip()))
                .build();
    }

    private static OAuth2AuthenticationException unavailable(String why, @Nullable Throwable cause) {
        return new OAuth2AuthenticationException(
                new OAuth2Error("provider_unavailable"), "The provider cannot be used: " + why, cause);
    }
}
