package dev.toolgate.app.calls.recording;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.call.Tool;
import dev.toolgate.spi.Context;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Counts stripped definitions in memory, and adds the counts to the table from time to time. */
final class StrippedCounts {
    private static final int MAX_KEYS = 20_000;
    private static final String ADD = """
            insert into stripped_counts as stored (tenant, minute, tool, agent, policy, count)
            values (?, to_timestamp(? * 60), ?, ?, ?, ?)
            on conflict (tenant, minute, tool, agent, policy) do update set count = stored.count + excluded.count""";

    private static final String CLAIM = """
            insert into stripped_writers as stored (writer, batch) values (?, ?)
            on conflict (writer) do update set batch = excluded.batch, time = now() where stored.batch < excluded.batch""";

    private record Key(String tenant, long minute, String tool, String agent, String policy) {}

    private final Map<Key, Long> counts = new ConcurrentHashMap<>();
    private final JdbcTemplate jdbc;
    private final TransactionTemplate transaction;
    private final UUID writer = UUID.randomUUID();

    // In one order on every node, or two of them could deadlock.
    private final Map<Key, Long> taken = new TreeMap<>(Comparator.comparing(Key::tenant)
            .thenComparingLong(Key::minute)
            .thenComparing(Key::tool)
            .thenComparing(Key::agent)
            .thenComparing(Key::policy));
    private long batch;

    StrippedCounts(DataSource database) {
        this.jdbc = new JdbcTemplate(database);
        this.transaction = new TransactionTemplate(new JdbcTransactionManager(database));
    }

    /** False if there is no room for one more count. */
    boolean count(Context context, Tool tool, @Nullable String policy) {
        Key key = new Key(
                stored(context.tenant()),
                System.currentTimeMillis() / 60_000,
                stored(tool.name()),
                stored(context.agent()),
                stored(requireNonNullElse(policy, "")));
        if (counts.size() >= MAX_KEYS && !counts.containsKey(key)) return false;
        counts.merge(key, 1L, Long::sum);
        return true;
    }

    private static String stored(String name) {
        return StoredText.safe(StoredText.name(name));
    }

    long waiting() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** A count leaves memory only once it is stored. A batch that failed is sent again as it was, since it may have been committed. */
    void write() {
        if (!taken.isEmpty()) writeTaken();
        taken.putAll(counts);
        if (!taken.isEmpty()) writeTaken();
    }

    private void writeTaken() {
        List<Object[]> rows = new ArrayList<>();
        taken.forEach((key, count) ->
                rows.add(new Object[] {key.tenant, key.minute, key.tool, key.agent, key.policy, count}));
        Rollup rollup = new Rollup();
        long written = System.currentTimeMillis();
        taken.forEach((key, count) -> rollup.stripped(
                key.tenant,
                Math.max(key.minute * 60_000, Math.min(written, key.minute * 60_000 + 59_999)),
                key.tool,
                key.agent,
                count));
        transaction.executeWithoutResult(status -> {
            if (jdbc.update(CLAIM, writer, batch) == 0) return;
            jdbc.batchUpdate(ADD, rows);
            jdbc.execute((Connection connection) -> {
                rollup.addTo(connection);
                return true;
            });
        });
        taken.forEach(
                (key, count) -> counts.computeIfPresent(key, (same, now) -> now.equals(count) ? null : now - count));
        taken.clear();
        batch++;
    }
}
