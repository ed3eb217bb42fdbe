package dev.toolgate.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.json.Json;
import dev.toolgate.transport.ForwardProxies;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/**
 * Imports and exports through the admin API. A refused document is an {@link InvalidDocumentException}, and any other
 * failure a {@link StartFailure} that says what to mend. No redirect is followed, so the key goes to one address.
 */
final class AdminClient {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(10);
    private static final Duration ANSWER_LIMIT = Duration.ofMinutes(5);

    private final String url;
    private final String key;
    private final String tenant;
    private final HttpClient http;
    private final @Nullable String proxyLogin;

    AdminClient(String url, String key, String tenant, @Nullable Path trusted) {
        if (!key.matches("[ -~]+")) throw new StartFailure("TOOLGATE_ADMIN_KEY must be one line of ASCII characters.");
        this.url = root(url);
        this.key = key;
        this.tenant = tenant;
        ForwardProxies proxies = Options.forwardProxies(System.getenv());
        proxies.applyToJdk();
        this.proxyLogin = proxies.authorization(URI.create(this.url));
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_LIMIT);
        this.http = (trusted == null ? client : client.sslContext(OwnTrust.in(trusted))).build();
    }

    /** Gives the answer's {@code changes} and {@code warnings}. */
    JsonNode importDocument(byte[] document, boolean replace, boolean dryRun) {
        HttpRequest.Builder request = request("/api/import?replace=" + replace + "&dry_run=" + dryRun + "&")
                .header("Content-Type", "application/yaml")
                .POST(HttpRequest.BodyPublishers.ofByteArray(document));
        JsonNode report = Json.tryRead(send(request, "application/json"));
        if (report == null || !report.has("changes")) throw stranger("200");
        return report;
    }

    String export() {
        return send(request("/api/export?"), "application/yaml");
    }

    private HttpRequest.Builder request(String route) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(url + route + "tenant=" + URLEncoder.encode(tenant, UTF_8)))
                .header("Authorization", "Bearer " + key)
                .timeout(ANSWER_LIMIT);
        return proxyLogin == null ? request : request.header("Proxy-Authorization", proxyLogin);
    }

    private String send(HttpRequest.Builder request, String expectedType) {
        HttpResponse<String> answer;
        try {
            answer = http.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
        } catch (IOException e) {
            throw unanswered(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartFailure("Interrupted while waiting for " + url + ".", e);
        }
        String type = answer.headers().firstValue("Content-Type").orElse("");
        if (answer.statusCode() == 200 && type.startsWith(expectedType)) return answer.body();
        if (answer.headers().firstValue("X-Toolgate-Request-Id").isPresent())
            throw new StartFailure(
                    url
                            + " is the proxy's port. Give --url the dashboard's address, whose port is --admin-port (8080 by default).");
        JsonNode problem = type.startsWith("application/problem+json") ? Json.tryRead(answer.body()) : null;
        if (problem == null)
            throw stranger(answer.statusCode()
                    + answer.headers()
                            .firstValue("Location")
                            .map(" with a redirect to "::concat)
                            .orElse(""));
        throw refusal(answer.statusCode(), problem);
    }

    private RuntimeException refusal(int status, JsonNode problem) {
        if (status == 401)
            return new StartFailure(
                    url
                            + " refused the key in TOOLGATE_ADMIN_KEY. It must be the one that Toolgate was started with, or one that was made in its dashboard.");
        List<Fault> faults = Json.objects(problem.path("faults")).stream()
                .map(fault ->
                        new Fault(fault.path("line").asInt(), Json.text(fault, "path"), Json.text(fault, "cause")))
                .toList();
        return faults.isEmpty()
                ? new StartFailure(url + " answered " + status + ": " + Json.text(problem, "detail"))
                : new InvalidDocumentException(faults);
    }

    private StartFailure stranger(String answer) {
        return new StartFailure(url + " answered " + answer + ", and not as Toolgate's admin API does. Check --url.");
    }

    private StartFailure unanswered(IOException failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        if (cause instanceof UnresolvedAddressException)
            return new StartFailure("Cannot reach " + url + ": no such host.", failure);
        if (failure instanceof ConnectException || failure instanceof HttpConnectTimeoutException)
            return new StartFailure(
                    "Nothing answers at " + url + ". Start Toolgate, or give its dashboard's address with --url.",
                    failure);
        if (failure instanceof SSLException)
            return new StartFailure(
                    "No TLS connection to " + url + ": " + cause.getMessage()
                            + (failure instanceof SSLHandshakeException
                                    ? ". A certificate of your own needs --ca-cert."
                                    : ""),
                    failure);
        return new StartFailure(
                "No whole answer came from " + url + ": " + cause.getMessage()
                        + ". If it serves TLS, write https:// in --url.",
                failure);
    }

    /** An address copied from the browser has a page's path, which is dropped. */
    private static String root(String given) {
        String advice = "--url must look like http://127.0.0.1:8080, with no user, password or query.";
        String root = given.strip().replaceFirst("(?<=[^/])(?:/ui(?:[/?].*)?|/api/?|/+)$", "");
        try {
            URI uri = new URI(root);
            if (root.matches("https?://[^@?#]+") && uri.getHost() != null && uri.getPort() <= 65_535) return root;
        } catch (URISyntaxException e) {
            throw new StartFailure(advice, e);
        }
        throw new StartFailure(advice);
    }
}
