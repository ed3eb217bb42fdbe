package dev.toolgate.app.cluster;

import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.database.FailureLog;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * A thread that repeats some work on a connection of its own, so that a busy pool cannot hold it up. A connection that
 * fails or falls silent is replaced at once.
 */
final class DatabaseLoop {
    private static final int RETRY_MILLIS = 250;
    private static final int MAX_DOUBLINGS = 4;

    interface Work {
        /** Runs once on each connection. */
        void begin(JdbcClient jdbc);

        void round(JdbcClient jdbc, Connection connection) throws SQLException;
    }

    private final HikariDataSource pool;
    private final String name;
    private final int patienceMillis;
    private final FailureLog trouble;
    private final Work work;
    private final BackgroundJob job;
    private @Nullable Connection connection;
    private @Nullable JdbcClient jdbc;
    private int failures;

    /** @param patienceMillis how long an answer may take. It doubles with each failure, in case the database is just slow */
    DatabaseLoop(HikariDataSource pool, String name, int patienceMillis, String task, Work work) {
        this.job = new BackgroundJob(name, task, this::round);
        this.pool = pool;
        this.name = name;
        this.patienceMillis = patienceMillis;
        this.trouble = new FailureLog(task);
        this.work = work;
    }

    /** For the loop's thread, or before it starts. */
    void round() {
        if (failures > 1) LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
        try {
            if (connection == null) connection = connect();
            connection.setNetworkTimeout(Runnable::run, patienceMillis << Math.min(failures, MAX_DOUBLINGS));
            if (jdbc == null) {
                jdbc = JdbcClient.create(new SingleConnectionDataSource(connection, true));
                // So that the database, too, gives up a connection that has died in silence.
                jdbc.sql("select set_config(name, '30s', false) from pg_settings where name = 'idle_session_timeout'")
                        .query()
                        .listOfRows();
                work.begin(jdbc);
            }
            work.round(jdbc, connection);
            failures = 0;
            trouble.passed();
        } catch (SQLException | RuntimeException e) {
            disconnect();
            if (++failures > 1) trouble.failed(e);
            job.wake();
        }
        if (job.isStopping()) disconnect();
    }

    BackgroundJob job() {
        return job;
    }

    void stop() {
        job.stop(Duration.ofSeconds(2));
    }

    private Connection connect() throws SQLException {
        var properties = new Properties();
        properties.putAll(pool.getDataSourceProperties());
        properties.setProperty("ApplicationName", "toolgate " + name);
        properties.setProperty("connectTimeout", "2");
        properties.setProperty("socketTimeout", "5");
        return DriverManager.getConnection(pool.getJdbcUrl(), properties);
    }

    private void disconnect() {
        try {
            if (connection != null) connection.close();
        } catch (SQLException e) {
            // It was broken already.
        }
        connection = null;
        jdbc = null;
    }
}
