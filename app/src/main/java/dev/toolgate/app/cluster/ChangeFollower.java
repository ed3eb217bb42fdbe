package dev.toolgate.app.cluster;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.database.FailureLog;
import dev.toolgate.app.mcp.ScanStore;
import dev.toolgate.app.verifier.verifications.SteeringNotes;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.postgresql.PGConnection;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Reads again what another node has changed. A notification only ends the wait early: what to read is told by a poll,
 * which so makes up for a lost notification and finds a dead connection.
 */
@Component
public class ChangeFollower implements AutoCloseable {
    private static final int POLL_MILLIS = 200;
    private static final int PATIENCE_MILLIS = 500;
    private static final int READ_PATIENCE_MILLIS = 10_000;

    /** A table that this node keeps in memory. */
    private static final class Copy {
        final String table;
        final FailureLog trouble;
        final Runnable reload;
        long version = -1;

        Copy(String table, String what, Runnable reload) {
            this.table = table;
            this.trouble = new FailureLog("read the changed " + what);
            this.reload = reload;
        }
    }

    private final HikariDataSource pool;
    private final TransactionTemplate transactions;
    private final SecretKeyCheck secretKeys;
    private final List<Copy> copies;
    private final DatabaseLoop link;

    ChangeFollower(
            HikariDataSource pool,
            TransactionTemplate transactions,
            SecretKeyCheck secretKeys,
            LiveSnapshot live,
            ScanStore pins,
            SteeringNotes notes) {
        this.pool = pool;
        this.transactions = transactions;
        this.secretKeys = secretKeys;
        this.copies = List.of(
                new Copy(
                        "configuration_revision",
                        "configuration",
                        () -> live.catchUp(this::withPatience, () -> withPatience(pins::reload))),
                new Copy("mcp_tools", "pins of MCP tools", () -> withPatience(pins::reload)),
                new Copy("steering_notes", "steering notes", notes::reload));
        this.link = new DatabaseLoop(pool, "changes", PATIENCE_MILLIS, "follow changes", new Following());
    }

    public void start() {
        link.job().start(Duration.ZERO);
    }

    @Override
    public void close() {
        link.stop();
    }

    /** Runs in a transaction of the pool that cannot hang on a dead connection. */
    private void withPatience(Runnable read) {
        transactions.executeWithoutResult(status -> {
            new JdbcTemplate(pool).execute((ConnectionCallback<Boolean>) connection -> {
                connection.setNetworkTimeout(Runnable::run, READ_PATIENCE_MILLIS);
                return true;
            });
            read.run();
        });
    }

    private final class Following implements DatabaseLoop.Work {
        private boolean connectedBefore;

        @Override
        public void begin(JdbcClient jdbc) {
            // What ended the last connection may have ended the pool's, each of which would take seconds to find out.
            if (connectedBefore) pool.getHikariPoolMXBean().softEvictConnections();
            connectedBefore = true;
            jdbc.sql("listen toolgate").update();
            secretKeys.compare(jdbc);
        }

        @Override
        public void round(JdbcClient jdbc, Connection connection) throws SQLException {
            if (link.job().isStopping()) return;
            Map<String, Long> versions = new HashMap<>();
            jdbc.sql("select name, version from table_versions").query(row -> {
                versions.put(row.getString(1), row.getLong(2));
            });
            for (Copy copy : copies) {
                long version = requireNonNull(versions.get(copy.table));
                if (version == copy.version) continue;
                try {
                    copy.reload.run();
                    copy.version = version;
                    copy.trouble.passed();
                } catch (RuntimeException e) {
                    copy.trouble.failed(e);
                }
            }
            connection.unwrap(PGConnection.class).getNotifications(POLL_MILLIS);
        }
    }
}
