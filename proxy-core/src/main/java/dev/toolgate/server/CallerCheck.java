package dev.toolgate.server;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.failure.Reason;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.transport.Loopback;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells who is calling: by its key, or, where callers without one are served, by what it calls itself. */
final class CallerCheck {
    private static final int LONGEST_NAME = 200;

    private static final List<HttpString> FORWARDING = List.of(
            Headers.FORWARDED,
            Headers.X_FORWARDED_FOR,
            Headers.X_FORWARDED_HOST,
            Headers.X_FORWARDED_PROTO,
            new HttpString("X-Real-IP"));

    private final boolean loopback;
    private final @Nullable Boolean allowAnonymous;
    private final @Nullable String publicHost;

    CallerCheck(ProxySettings settings) {
        this.loopback = Loopback.names(settings.host());
        this.allowAnonymous = settings.allowAnonymous();
        this.publicHost = settings.publicHost();
    }

    /** By default, callers on this machine alone. A reverse proxy here would make everyone look like one. */
    boolean servesKeyless(HttpServerExchange exchange) {
        if (allowAnonymous != null) return allowAnonymous;
        for (HttpString header : FORWARDING) {
            if (exchange.getRequestHeaders().contains(header)) return false;
        }
        // Left to its defaults, nginx adds no header, but it speaks HTTP/1.0, as no agent does.
        return loopback && !exchange.isHttp10();
    }

    Caller identify(HttpServerExchange exchange, Snapshot snapshot, boolean servesKeyless) {
        Agent agent = null;
        for (String key : Credentials.agentKeys(exchange)) {
            Agent owner = snapshot.agents().withKey(key);
            if (owner == null) throw Reason.UNAUTHENTICATED.because("This Toolgate key is not known, or was revoked");
            if (agent != null && !agent.equals(owner))
                throw Reason.UNAUTHENTICATED.because("The request has the keys of two agents");
            agent = owner;
        }
        if (agent != null) return new Caller(agent.name(), snapshot.tenant(agent.tenant()), agent);
        if (!servesKeyless)
            throw Reason.UNAUTHENTICATED.because(
                    "This Toolgate needs an agent's key (tg_...) as the API key or in X-Toolgate-Key");
        HeaderMap headers = exchange.getRequestHeaders();
        refuseWebPages(headers);
        String claimed = requireNonNullElse(headers.getFirst("X-Agent"), "").strip();
        String name = claimed.isEmpty()
                ? requireNonNullElse(headers.getFirst(Headers.USER_AGENT), "unknown")
                        .strip()
                : claimed;
        name = name.substring(0, Math.min(name.length(), LONGEST_NAME));
        if (snapshot.agents().isTaken(name))
            throw Reason.UNAUTHENTICATED.because("The agent '" + name + "' must send its key");
        return new Caller(name, snapshot.tenant(Tenant.DEFAULT), null);
    }

    /** Any page in the user's browser can post to this machine, also under a host name of its own that points here. */
    private void refuseWebPages(HeaderMap headers) {
        String host = headers.getFirst(Headers.HOST);
        String origin = headers.getFirst(Headers.ORIGIN);
        boolean foreignOrigin = origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host);
        if (foreignOrigin
                || (loopback && host != null && !Loopback.names(host) && !host.equalsIgnoreCase(publicHost))) {
            throw Reason.FOREIGN_ORIGIN.because(
                    "A request from a web page, or to a foreign host name, needs an agent's key");
        }
    }
}
