package dev.toolgate.provider;

import dev.toolgate.failure.Reason;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.transport.Outbound;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** This machine's credentials for AWS and Google. Neither maker's library is loaded before a request needs it. */
public final class CloudCredentials implements AutoCloseable {
    private static final int THREADS = 4;
    private static final int TIMEOUT_SECONDS = 30;

    private final ThreadPoolExecutor threads =
            new ThreadPoolExecutor(THREADS, THREADS, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(4096), task -> {
                Thread thread = new Thread(task, "cloud-credentials");
                thread.setDaemon(true);
                return thread;
            });
    private final @Nullable String googleFile;
    private @Nullable AwsSigner aws;
    private @Nullable GoogleTokens google;

    /** @param googleFile the value of GOOGLE_APPLICATION_CREDENTIALS */
    public CloudCredentials(@Nullable String googleFile) {
        this.googleFile = googleFile;
        threads.allowCoreThreadTimeOut(true);
    }

    public Access aws(StoredKey address, String region) {
        return new AmbientAccess(
                address,
                request -> explained(
                        request,
                        "AWS",
                        () -> CompletableFuture.supplyAsync(() -> awsSigner().sign(request, region), threads)));
    }

    public Access google(StoredKey address) {
        return new AmbientAccess(
                address,
                request -> explained(request, "Google", () -> googleTokens().headers()));
    }

    private synchronized AwsSigner awsSigner() {
        if (aws == null) aws = new AwsSigner();
        return aws;
    }

    private GoogleTokens googleTokens() {
        synchronized (threads) {
            if (google == null) google = new GoogleTokens(() -> GoogleTokens.Source.open(googleFile), threads);
            return google;
        }
    }

    private static CompletableFuture<Map<String, String>> explained(
            Outbound request, String cloud, Supplier<CompletableFuture<Map<String, String>>> work) {
        return CompletableFuture.completedFuture(work)
                .thenCompose(Supplier::get)
                .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .exceptionally(failed -> {
                    Throwable cause = failed;
                    while ((cause instanceof CompletionException || cause instanceof UncheckedIOException)
                            && cause.getCause() != null) cause = cause.getCause();
                    String why = cause instanceof TimeoutException
                            ? "none came in " + TIMEOUT_SECONDS + " s"
                            : Secrets.mask(String.valueOf(cause.getMessage())).replaceAll("\\s+", " ");
                    throw Reason.UPSTREAM_CREDENTIALS.because(
                            request.peer() + " needs " + cloud + " credentials, and Toolgate could get none: "
                                    + why.substring(0, Math.min(why.length(), 600)));
                });
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
