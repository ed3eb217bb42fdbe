package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** An OpenID Connect provider on loopback, which vouches for whoever the test names. It insists on the secret and on PKCE. */
final class LocalProvider implements AutoCloseable {
    static final String CLIENT = "toolgate";
    static final String SECRET = "the-client-secret";

    private final RSAKey key = new RSAKeyGenerator(2048).keyID("one").generate();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private volatile Map<String, List<String>> asked = Map.of();
    /** These go in the ID token, over the usual ones. While there are none, the provider is down. */
    volatile Map<String, Object> claims = Map.of();

    LocalProvider() throws IOException, JOSEException {
        server.createContext("/", exchange -> {
            try (exchange) {
                answer(exchange);
            } catch (JOSEException e) {
                throw new IOException(e);
            }
        });
        server.start();
    }

    String issuer() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void answer(HttpExchange exchange) throws IOException, JOSEException {
        switch (claims.isEmpty() ? "" : exchange.getRequestURI().getPath()) {
            case "/.well-known/openid-configuration" -> send(exchange, 200, """
{"issuer": "%1$s", "authorization_endpoint": "%1$s/authorize", "token_endpoint": "%1$s/token",
 "userinfo_endpoint": "%1$s/user", "jwks_uri": "%1$s/keys", "subject_types_supported": ["public"]}""".formatted(issuer()));
            case "/keys" -> send(exchange, 200, new JWKSet(key).toString());
            case "/user" -> send(exchange, 200, "{\"sub\": \"" + claims.get("sub") + "\"}");
            case "/authorize" -> {
                asked = URLUtils.parseParameters(exchange.getRequestURI().getRawQuery());
                exchange.getResponseHeaders()
                        .add(
                                "Location",
                                asked.get("redirect_uri").get(0) + "?"
                                        + URLUtils.serializeParameters(
                                                Map.of("code", List.of("the-code"), "state", asked.get("state"))));
                send(exchange, 302, "{}");
            }
            case "/token" -> {
                if (isTheClient(exchange))
                    send(
                            exchange,
                            200,
                            "{\"access_token\": \"the-access-token\", \"token_type\": \"Bearer\", \"id_token\": \""
                                    + idToken() + "\"}");
                else send(exchange, 400, "{\"error\": \"invalid_client\"}");
            }
            default -> send(exchange, 503, "{}");
        }
    }

    private boolean isTheClient(HttpExchange exchange) throws IOException {
        String verifier = URLUtils.parseParameters(
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                .get("code_verifier")
                .get(0);
        return asked.get("code_challenge")
                        .contains(CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(verifier))
                                .getValue())
                && ("Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8)))
                        .equals(exchange.getRequestHeaders().getFirst("Authorization"));
    }

    private String idToken() throws JOSEException {
        long now = Instant.now().getEpochSecond();
        var all = new JWTClaimsSet.Builder()
                .issuer(issuer())
                .audience(CLIENT)
                .claim("iat", now)
                .claim("exp", now + 300)
                .claim("nonce", asked.get("nonce").get(0));
        claims.forEach(all::claim);
        var token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("one").build(), all.build());
        token.sign(new RSASSASigner(key));
        return token.serialize();
    }

    private static void send(HttpExchange exchange, int status, String json) throws IOException {
        exchange.getResponseHeaders().add("Content-Type", "application/json");
        exchange.sendResponseHeaders(status, json.getBytes(UTF_8).length);
        exchange.getResponseBody().write(json.getBytes(UTF_8));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
