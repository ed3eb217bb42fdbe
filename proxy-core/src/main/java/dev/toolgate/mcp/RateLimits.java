package dev.toolgate.mcp;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.event.Context;
import dev.toolgate.snapshot.McpServer;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A token bucket for each agent and server. A changed limit starts full. */
final class RateLimits {
    private record Key(String server, String tenant, String agent, McpServer.RateLimit limit) {}

    private final Cache<Key, Bucket> buckets =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(50_000).build();

    /** Takes one call from the allowance. Gives the refusal if there is none left. */
    @Nullable
    String take(McpServer server, Context context) {
        McpServer.RateLimit limit = server.rateLimit();
        if (limit == null) return null;
        ConsumptionProbe probe = bucket(new Key(server.name(), context.tenant(), context.agent(), limit))
                .tryConsumeAndReturnRemaining(1);
        if (probe.isConsumed()) return null;
        return "Rate limit of " + server.label() + " reached: " + limit.calls() + " calls in "
                + limit.per().toSeconds() + " s. Try again in "
                + (TimeUnit.NANOSECONDS.toSeconds(probe.getNanosToWaitForRefill()) + 1) + " s.";
    }

    private Bucket bucket(Key key) {
        McpServer.RateLimit limit = key.limit();
        return buckets.get(
                key,
                absent -> Bucket.builder()
                        .addLimit(rate -> rate.capacity(limit.calls()).refillGreedy(limit.calls(), limit.per()))
                        .build());
    }
}
