package dev.toolgate.app.database;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** The connections. While the database is away it refuses at once, and nobody is left waiting on one that hangs. */
public final class DatabasePool extends HikariDataSource {
    private static final Logger LOG = LoggerFactory.getLogger(DatabasePool.class);

    /** So that the server, too, gives up a connection that went silent, and frees its locks for the next try. */
    private static final String SESSION =
            "set tcp_keepalives_idle = 15; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3; set idle_in_transaction_session_timeout = '60s'";

    /** What is handed out, and until when. */
    private final Map<Connection, Instant> lent = new ConcurrentHashMap<>();

    private volatile @Nullable Instant downSince;

    DatabasePool(DatabaseAddress address) {
        setPoolName("database");
        setJdbcUrl(address.jdbcUrl());
        setDataSourceProperties(address.properties());
        setMinimumIdle(2);
        setMaximumPoolSize(12);
        setConnectionTimeout(5_000);
        setConnectionInitSql(SESSION);
    }

    /** Null while the database answers. */
    public @Nullable Instant downSince() {
        return downSince;
    }

    public boolean isDown() {
        return downSince != null;
    }

    @Override
    public Connection getConnection() throws SQLException {
        return lend(Instant.MAX);
    }

    /** Connections that are broken off if they are kept for longer. A socket's time-out would miss a write that hangs. */
    public DataSource withDeadline(Duration limit) {
        return new DelegatingDataSource(this) {
            @Override
            public Connection getConnection() throws SQLException {
                return lend(Instant.now().plus(limit));
            }
        };
    }

    private Connection lend(Instant until) throws SQLException {
        if (isDown()) throw new SQLTransientConnectionException("The database cannot be reached.", "08001");
        Connection connection = super.getConnection();
        lent.put(connection, until);
        return connection;
    }

    void markDown() {
        if (downSince == null) downSince = Instant.now();
    }

    /** Throws if the pool cannot connect yet. */
    void markUp() throws SQLException {
        var running = getHikariPoolMXBean();
        if (running != null) running.softEvictConnections();
        super.getConnection().close();
        downSince = null;
    }

    /** Breaks off the connections that are overdue, or all of them while the database is away. */
    void reclaim() {
        Instant now = Instant.now();
        lent.forEach((connection, until) -> {
            try {
                if (!connection.isClosed()) {
                    if (!isDown() && now.isBefore(until)) return;
                    // Closing a TLS socket can itself wait.
                    connection.abort(task -> {
                        Thread thread = new Thread(task, "database-abort");
                        thread.setDaemon(true);
                        thread.start();
                    });
                }
            } catch (SQLException e) {
                LOG.debug("A connection could not be broken off", e);
            }
            lent.remove(connection);
        });
    }
}
