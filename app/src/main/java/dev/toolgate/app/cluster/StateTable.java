package dev.toolgate.app.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.json.Json;
import dev.toolgate.spi.SharedState;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Keeps the proxy's {@link SharedState} in the database: writes behind it, and brings it what other nodes have written. */
@Component
public class StateTable implements SharedState.Store, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StateTable.class);
    private static final int ROUND_MILLIS = 200;
    /** The least time between two writes, so that a busy node writes in batches. */
    private static final int GATHER_MILLIS = 20;

    private static final Duration LOOK_UP_LIMIT = Duration.ofSeconds(1);
    private static final int MAX_UNWRITTEN = 50_000;
    private static final int PAGE = 2_000;

    private record Slot(SharedState.Key key, String field) {}

    private final SharedState state = new SharedState(this);
    private final Map<Slot, SharedState.Value> unwritten = new ConcurrentHashMap<>();
    private final AtomicBoolean dropping = new AtomicBoolean();
    private final UUID writer = UUID.randomUUID();
    private final ExecutorService lookUps = new ThreadPoolExecutor(
            3, 3, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1000), new CustomizableThreadFactory("state-look-up-"));
    private final DatabasePool pool;
    private final JdbcClient pooled;
    private final DatabaseLoop link;

    StateTable(DatabasePool pool) {
        this.pool = pool;
        this.pooled = JdbcClient.create(pool.withDeadline(Duration.ofSeconds(5)));
        this.link = new DatabaseLoop(pool, "state", 2_000, "share what it knows of conversations", new Sharing());
    }

    public SharedState start() {
        link.round();
        link.job().start(Duration.ofMillis(ROUND_MILLIS));
        return state;
    }

    @Override
    public void save(SharedState.Value value) {
        if (unwritten.size() < MAX_UNWRITTEN) {
            unwritten.merge(new Slot(value.key(), value.field()), value, (a, b) -> a.stamp() > b.stamp() ? a : b);
            link.job().wake();
        } else if (!dropping.getAndSet(true)) {
            LOG.warn(
                    "Too much of the conversations' state waits for the database. Until it is back, newer state stays on this node.");
        }
    }

    @Override
    public CompletableFuture<List<SharedState.Value>> load(SharedState.Key key) {
        if (pool.isDown()) return CompletableFuture.failedFuture(new IllegalStateException("The database is away"));
        return CompletableFuture.completedFuture(key)
                .thenApplyAsync(
                        wanted -> pooled.sql(
                                        "select * from shared_state where key_hash = sha256(convert_to(? || ?, 'UTF8'))")
                                .params(wanted.tenant(), quoted(wanted.name()))
                                .query((row, index) -> read(row))
                                .list(),
                        lookUps)
                .orTimeout(LOOK_UP_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        lookUps.shutdownNow();
        link.stop();
    }

    private static SharedState.Value read(ResultSet row) throws SQLException {
        return new SharedState.Value(
                new SharedState.Key(row.getString("tenant"), json(row, "name").asText()),
                json(row, "field").asText(),
                json(row, "value"),
                row.getLong("stamp"));
    }

    private static JsonNode json(ResultSet row, String column) throws SQLException {
        return requireNonNull(Json.tryRead(row.getString(column)));
    }

    private static String quoted(String text) {
        return written(TextNode.valueOf(text));
    }

    private static String written(JsonNode json) {
        return new String(Json.bytes(json), UTF_8);
    }

    private final class Sharing implements DatabaseLoop.Work {
        private long roundRead = Long.MAX_VALUE;

        @Override
        public void begin(JdbcClient jdbc) {
            // The writers take turns, and none should wait for another's disk.
            jdbc.sql("set synchronous_commit = off").update();
            // Older values are looked up when they are needed. After a failover, the rounds may have gone back.
            roundRead = Math.min(
                    roundRead,
                    jdbc.sql("select round from shared_state_round")
                            .query(Long.class)
                            .single());
        }

        @Override
        public void round(JdbcClient jdbc, Connection connection) {
            boolean wrote = !unwritten.isEmpty();
            for (int pages = 0;
                    pages <= MAX_UNWRITTEN / PAGE && (pages == 0 ? wrote : unwritten.size() > PAGE / 2);
                    pages++) write(jdbc, unwritten.values().stream().limit(PAGE).toList());
            dropping.set(false);
            follow(jdbc);
            if (wrote) LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(GATHER_MILLIS));
        }

        private void write(JdbcClient jdbc, List<SharedState.Value> values) {
            jdbc.sql("""
                    with next as (update shared_state_round set round = round + 1 returning round)
                    insert into shared_state as stored
                    select distinct on (tenant, name, field) sha256(convert_to(tenant || name, 'UTF8')),
                           sha256(convert_to(field, 'UTF8')), tenant, name, field, value, stamp, :writer, round
                    from next, unnest(:tenants, :names, :fields, :values, :stamps) as given (tenant, name, field, value, stamp)
                    on conflict (key_hash, field_hash) do update
                    set value = excluded.value, stamp = excluded.stamp, writer = excluded.writer, round = excluded.round
                    where stored.stamp < excluded.stamp""")
                    .param("writer", writer)
                    .param(
                            "tenants",
                            values.stream().map(value -> value.key().tenant()).toArray(String[]::new))
                    .param(
                            "names",
                            values.stream()
                                    .map(value -> quoted(value.key().name()))
                                    .toArray(String[]::new))
                    .param(
                            "fields",
                            values.stream().map(value -> quoted(value.field())).toArray(String[]::new))
                    .param(
                            "values",
                            values.stream().map(value -> written(value.json())).toArray(String[]::new))
                    .param(
                            "stamps",
                            values.stream().mapToLong(SharedState.Value::stamp).toArray())
                    .update();
            values.forEach(value -> unwritten.remove(new Slot(value.key(), value.field()), value));
        }

        private void follow(JdbcClient jdbc) {
            long newest = jdbc.sql("select round from shared_state_round")
                    .query(Long.class)
                    .single();
            while (roundRead < newest) {
                long upTo = Math.min(newest, roundRead + 10);
                jdbc.sql("select * from shared_state where round > ? and round <= ? and writer <> ?")
                        .params(roundRead, upTo, writer)
                        .query(row -> {
                            state.merge(read(row));
                        });
                roundRead = upTo;
            }
        }
    }
}
