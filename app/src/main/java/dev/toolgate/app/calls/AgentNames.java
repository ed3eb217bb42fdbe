package dev.toolgate.app.calls;

import static java.util.stream.Collectors.joining;

import dev.toolgate.call.KnownClient;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;

/**
 * A caller with no key and no name goes by its User-Agent, and policies see that. Lists show it as its client, without
 * the version, so that an upgrade is no new agent. Templates reach this as {@code @agentNames}.
 */
@Component
public class AgentNames {
    /** Java and PostgreSQL read this alike. */
    private static final String VERSIONED = "^(\\S+?)[/ ]v?\\d+\\.\\d";

    private static final Pattern PRODUCT = Pattern.compile(VERSIONED);

    public String shown(String agent) {
        Matcher product = PRODUCT.matcher(agent);
        if (!agent.contains("/") || !product.find()) return agent;
        String client = KnownClient.named(agent);
        return client.isEmpty() ? product.group(1) : client;
    }

    /** {@link #shown}, as an expression on a column. */
    public static String sql(String column) {
        String clients = KnownClient.ALL.stream()
                .map(client -> " when " + column + " ~* '^(?:"
                        + client.userAgent().pattern() + ")' then '" + client.name() + "'")
                .collect(joining());
        return "(case when strpos(%1$s, '/') = 0 or %1$s !~ '%2$s' then %1$s%3$s else substring(%1$s from '%2$s') end)"
                .formatted(column, VERSIONED, clients);
    }
}
