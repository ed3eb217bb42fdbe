package dev.toolgate.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.policy.Surface;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedCounter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitsTest {
    private static final long START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
    private static final Context AGENT =
            new Context("r", 1, "default", "a", true, "c", Surface.MCP, "tools", "", "", "", "");
    private static final McpServer SERVER = new McpServer(
            "tools",
            new McpServer.Stdio(List.of("absent"), Map.of()),
            false,
            false,
            McpServer.Scan.OFF,
            new McpServer.RateLimit(100, Duration.ofSeconds(1)),
            null);

    private final List<RateLimits> nodes = List.of(new RateLimits(), new RateLimits());
    private long total;

    @Test
    void aBucketHoldsItsLimitAndRefillsEvenly() {
        assertThat(taken(nodes.get(0), 150, START)).isEqualTo(100);
        assertThat(nodes.get(0).take(SERVER, AGENT, START)).endsWith("100 calls in 1 s. Try again in 1 s.");
        assertThat(taken(nodes.get(0), 150, START + 200)).isEqualTo(20);
        share(START + 200);
        assertThat(taken(nodes.get(0), 150, START + 500))
                .as("its own calls count once")
                .isEqualTo(30);
    }

    @Test
    void twoNodesThatAreEachWithinTheLimitKeepToItTogether() {
        assertThat(steadily(START, 60_000, true)).isBetween(6_000L, 6_150L);
    }

    @Test
    void aLongOutageLeavesNoLongDebt() {
        assertThat(steadily(START, 60_000, false)).isEqualTo(12_000);
        share(START + 60_000);
        assertThat(taken(nodes.get(0), 1, START + 63_000)).isOne();
    }

    private long steadily(long from, long millis, boolean sharing) {
        long taken = 0;
        for (long now = from; now < from + millis; now += 10) {
            for (RateLimits node : nodes) taken += taken(node, 1, now);
            if (sharing && now % 250 == 0) share(now);
        }
        return taken;
    }

    private void share(long now) {
        List<SharedCounter.Tally> tallies =
                nodes.stream().flatMap(node -> node.drain(now).stream()).toList();
        for (var tally : tallies) total = Math.max(total, tally.floor()) + tally.amount();
        for (var tally : tallies) nodes.forEach(node -> node.merge(tally.name(), tally.slot(), total, now));
    }

    private static long taken(RateLimits node, int tries, long now) {
        return IntStream.range(0, tries)
                .filter(i -> node.take(SERVER, AGENT, now) == null)
                .count();
    }
}
