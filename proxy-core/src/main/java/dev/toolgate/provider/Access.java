package dev.toolgate.provider;

import dev.toolgate.transport.Outbound;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Where a provider is, and how a request is authorised there. It is applied last, and to each attempt, so that a
 * signature covers what is really sent.
 */
public interface Access {
    /** How much of what is stored a request may use. */
    enum Grant {
        NOTHING,
        /** The client has a credential of its own, which stays. */
        HEADERS,
        ALL
    }

    URI baseUrl();

    /** Whether Toolgate has a credential for it. */
    boolean hasCredential();

    /** What must not be quoted from the provider's errors. */
    List<String> secrets();

    /** Takes a request whose target starts at the base URL. It may complete on any thread, and fails with a Failure. */
    CompletableFuture<Outbound> apply(Outbound request, Grant grant);
}
