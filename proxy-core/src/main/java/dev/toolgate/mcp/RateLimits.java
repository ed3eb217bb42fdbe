package dev.toolgate.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedCounter;
import dev.toolgate.spi.SharedCounter.Tally;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A token bucket for each agent and server. A changed limit starts full. A bucket is kept as the time at which it is
 * full again, which each call puts off, because that is a number to which several nodes can add.
 */
public final class RateLimits implements SharedCounter {
    /** Older calls, from a time without a database, are shared only as far as the bucket has not made up for them. */
    private static final long LATE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private record Key(String server, String tenant, String agent, McpServer.RateLimit limit) {
        JsonNode name() {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .add(server)
                    .add(tenant)
                    .add(agent)
                    .add(limit.calls())
                    .add(limit.per().toMillis());
        }
    }

    /** All in nanoseconds, and times since 1970. */
    private static final class Bucket {
        private long fullAt;
        private long unshared;
        private long unsharedSince;

        /** Zero if the call is taken, or else how long until one would be. */
        synchronized long take(McpServer.RateLimit limit, long now) {
            long cost = Math.max(1, limit.per().toNanos() / limit.calls());
            long next = Math.max(fullAt, now) + cost;
            long wait = next - now - cost * limit.calls();
            if (wait > 0) return wait;
            fullAt = next;
            if (unshared == 0) unsharedSince = now;
            unshared += cost;
            return 0;
        }

        synchronized void drain(Key key, long now, List<Tally> into) {
            long since = Math.max(unsharedSince, now - LATE_NANOS);
            long cost = Math.min(unshared, fullAt - since);
            unshared = 0;
            if (cost > 0)
                into.add(new Tally(
                        key.name(),
                        0,
                        since,
                        cost,
                        TimeUnit.NANOSECONDS.toMillis(fullAt)
                                + key.limit().per().toMillis()));
        }

        synchronized void merge(long total) {
            fullAt = Math.max(fullAt, total + unshared);
        }
    }

    private final Cache<Key, Bucket> buckets =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(50_000).build();

    /** Takes one call from the allowance. Gives the refusal if there is none left. */
    @Nullable
    String take(McpServer server, Context context, long now) {
        McpServer.RateLimit limit = server.rateLimit();
        if (limit == null) return null;
        long wait = bucket(new Key(server.name(), context.tenant(), context.agent(), limit))
                .take(limit, TimeUnit.MILLISECONDS.toNanos(now));
        if (wait == 0) return null;
        return "Rate limit of " + server.label() + " reached: " + limit.calls() + " calls in "
                + limit.per().toSeconds() + " s. Try again in " + (TimeUnit.NANOSECONDS.toSeconds(wait - 1) + 1)
                + " s.";
    }

    @Override
    public List<Tally> drain(long now) {
        List<Tally> tallies = new ArrayList<>();
        buckets.asMap().forEach((key, bucket) -> bucket.drain(key, TimeUnit.MILLISECONDS.toNanos(now), tallies));
        return tallies;
    }

    @Override
    public void merge(JsonNode name, long slot, long total, long now) {
        var limit = new McpServer.RateLimit(
                name.path(3).asLong(), Duration.ofMillis(name.path(4).asLong()));
        bucket(new Key(
                        name.path(0).asText(),
                        name.path(1).asText(),
                        name.path(2).asText(),
                        limit))
                .merge(total);
    }

    private Bucket bucket(Key key) {
        return buckets.get(key, absent -> new Bucket());
    }
}
