package dev.toolgate.app.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.json.Json;
import dev.toolgate.judge.CallCounter;
import dev.toolgate.mcp.RateLimits;
import dev.toolgate.spi.SharedCounter;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Adds this node's counts to those in the database, and brings the totals back. No decision waits for it. */
@Component
public class SharedCounts implements AutoCloseable {
    private static final int ROUND_MILLIS = 250;
    private static final int PATIENCE_MILLIS = 2_000;
    private static final int TRIM_MILLIS = 60_000;
    private static final int MAX_ROWS = 500_000;

    private final CallCounter calls = new CallCounter();
    private final RateLimits rateLimits = new RateLimits();
    private final Map<String, SharedCounter> counters = Map.of("calls", calls, "rate", rateLimits);
    private final DatabaseLoop link;

    SharedCounts(HikariDataSource pool) {
        this.link = new DatabaseLoop(pool, "counts", PATIENCE_MILLIS, "share its counts of calls", new Sharing());
    }

    public CallCounter calls() {
        return calls;
    }

    public RateLimits rateLimits() {
        return rateLimits;
    }

    /** Returns with the stored counts in memory. */
    public void start() {
        link.round();
        link.job().start(Duration.ofMillis(ROUND_MILLIS));
    }

    @Override
    public void close() {
        link.stop();
    }

    private final class Sharing implements DatabaseLoop.Work {
        private final UUID writer = UUID.randomUUID();
        /** Nothing is drained while these wait, so during an outage the counts add up in their counters. */
        private final Deque<TallyTable.Batch> unwritten = new ArrayDeque<>();

        private long batches;
        private long roundRead;
        private long trimmedAt;

        @Override
        public void begin(JdbcClient jdbc) {
            // The writers take turns, and none should wait for another's disk.
            jdbc.sql("set synchronous_commit = off").update();
            // After a crash or a failover, the rounds may have gone back.
            roundRead = 0;
        }

        @Override
        public void round(JdbcClient jdbc, Connection connection) {
            write(jdbc);
            long now = System.currentTimeMillis();
            counters.forEach((name, counter) -> queue(name, counter.drain(now)));
            write(jdbc);
            read(jdbc, now);
            if (now - trimmedAt < TRIM_MILLIS) return;
            trimmedAt = now;
            TallyTable.trim(jdbc, now, MAX_ROWS);
        }

        private void queue(String counter, List<SharedCounter.Tally> tallies) {
            for (int from = 0; from < tallies.size(); from += TallyTable.PAGE)
                unwritten.add(new TallyTable.Batch(
                        writer,
                        ++batches,
                        counter,
                        tallies.subList(from, Math.min(tallies.size(), from + TallyTable.PAGE))));
        }

        private void write(JdbcClient jdbc) {
            while (!unwritten.isEmpty()) {
                TallyTable.add(jdbc, unwritten.element());
                unwritten.remove();
            }
        }

        private void read(JdbcClient jdbc, long now) {
            List<TallyTable.Total> page;
            do {
                page = TallyTable.after(jdbc, roundRead);
                for (TallyTable.Total total : page) {
                    SharedCounter counter = counters.get(total.counter());
                    JsonNode name = Json.tryRead(total.name());
                    if (counter != null && name != null) counter.merge(name, total.slot(), total.amount(), now);
                    roundRead = total.round();
                }
            } while (page.size() >= TallyTable.PAGE);
        }
    }
}
