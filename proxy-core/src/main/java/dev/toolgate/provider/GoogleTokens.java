package dev.toolgate.provider;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps one access token, and renews it in the background before it ends. Requests that need it share one fetch. */
final class GoogleTokens {
    private static final Duration RENEW_BEFORE = Duration.ofMinutes(5);
    private static final Duration SPENT_BEFORE = Duration.ofSeconds(30);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(2);

    private record Token(Map<String, String> headers, Instant ends) {}

    /** Google's library, which is loaded with this class. Both methods block. */
    static final class Source {
        private final GoogleCredentials credentials;

        private Source(GoogleCredentials credentials) {
            this.credentials = credentials.createScoped("https://www.googleapis.com/auth/cloud-platform");
        }

        /** With no file, those that the library finds by default. */
        @SuppressWarnings("deprecation") // It warns of files from strangers, and this one is the operator's own.
        static Source open(@Nullable String file) {
            try (InputStream in = file == null ? null : new FileInputStream(file)) {
                return new Source(
                        in == null ? GoogleCredentials.getApplicationDefault() : GoogleCredentials.fromStream(in));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @SuppressWarnings("JavaUtilDate")
        private Token fetch() {
            try {
                AccessToken token = credentials.refreshAccessToken();
                Map<String, String> headers = new HashMap<>(Map.of("Authorization", "Bearer " + token.getTokenValue()));
                if (credentials.getQuotaProjectId() != null)
                    headers.put("x-goog-user-project", credentials.getQuotaProjectId());
                return new Token(
                        headers,
                        token.getExpirationTime() == null
                                ? Instant.now().plus(Duration.ofMinutes(30))
                                : token.getExpirationTime().toInstant());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private final Supplier<Source> source;
    private final Executor threads;
    private @Nullable Token token;
    private @Nullable CompletableFuture<Token> fetching;
    private Instant fetchedAt = Instant.EPOCH;

    /** The source is opened for each fetch, so that a file which was mended or rotated is read. */
    GoogleTokens(Supplier<Source> source, Executor threads) {
        this.source = source;
        this.threads = threads;
    }

    /** Does not block. */
    synchronized CompletableFuture<Map<String, String>> headers() {
        Instant now = Instant.now();
        if (fetching != null && fetching.isDone() && !fetching.isCompletedExceptionally()) {
            token = fetching.join();
            fetching = null;
        }
        if (token != null && now.plus(RENEW_BEFORE).isBefore(token.ends()))
            return CompletableFuture.completedFuture(token.headers());
        if (fetching == null || (fetching.isDone() && now.isAfter(fetchedAt.plus(PAUSE_AFTER_FAILURE)))) {
            fetching = CompletableFuture.supplyAsync(() -> source.get().fetch(), threads);
            fetchedAt = now;
        }
        return token != null && now.plus(SPENT_BEFORE).isBefore(token.ends())
                ? CompletableFuture.completedFuture(token.headers())
                : fetching.thenApply(Token::headers);
    }
}
