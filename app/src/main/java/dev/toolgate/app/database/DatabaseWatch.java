package dev.toolgate.app.database;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the database twice a second whether it is there, and tells the pool. Its own connection is not held up by a busy pool. */
final class DatabaseWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseWatch.class);
    private static final int PING_SECONDS = 2;
    private static final int CONNECT_SECONDS = 3;

    private final BackgroundJob job = new BackgroundJob("database-watch", "watch the database", this::look);
    private final String url;
    private final Properties properties = new Properties();
    private final DatabasePool pool;
    private final Runnable whileDown;
    private @Nullable Connection probe;

    DatabaseWatch(DatabaseAddress address, DatabasePool pool, Runnable whileDown) {
        this.url = address.jdbcUrl();
        this.pool = pool;
        this.whileDown = whileDown;
        properties.putAll(address.properties());
        for (String limit : List.of("loginTimeout", "connectTimeout", "socketTimeout"))
            properties.setProperty(limit, String.valueOf(CONNECT_SECONDS));
        job.start(Duration.ofMillis(500));
    }

    private void look() {
        if (pool.isClosed() || job.isStopping()) return;
        try {
            reach();
            if (pool.isDown()) {
                pool.markUp();
                LOG.info("The database is back.");
            }
        } catch (SQLException | RuntimeException e) {
            if (!pool.isDown())
                LOG.warn(
                        "The database cannot be reached. Policies are still enforced, and calls wait in the spool while it has room. {}",
                        e.getMessage());
            pool.markDown();
        }
        pool.reclaim();
        if (pool.isDown()) whileDown.run();
    }

    /** One lost connection is no outage: only a new one that fails too. */
    private void reach() throws SQLException {
        if (probe != null && probe.isValid(PING_SECONDS)) return;
        hangUp();
        probe = DriverManager.getConnection(url, properties);
    }

    private void hangUp() {
        try {
            if (probe != null) probe.close();
        } catch (SQLException e) {
            LOG.debug("The probe did not close cleanly", e);
        }
        probe = null;
    }

    /** Waits for a look that is under way, since it may be starting the embedded server. */
    @Override
    public void close() {
        job.stop(Duration.ofMinutes(10));
        hangUp();
    }
}
