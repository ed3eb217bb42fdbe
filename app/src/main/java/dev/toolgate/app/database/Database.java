package dev.toolgate.app.database;

import static java.util.stream.Collectors.toSet;

import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The PostgreSQL of this node, embedded or outside. It gets ready while Spring starts. */
public final class Database implements AutoCloseable {
    private volatile CompletableFuture<DatabaseAddress> ready;
    private final @Nullable EmbeddedPostgres embedded;
    private volatile @Nullable DatabaseWatch watch;

    private Database(Supplier<DatabaseAddress> start, @Nullable EmbeddedPostgres embedded) {
        this.embedded = embedded;
        this.ready = CompletableFuture.supplyAsync(
                () -> start.get().reached(), task -> new Thread(task, "database-start").start());
    }

    /** Without a URL, runs the embedded database in the folder. */
    public static Database startInBackground(@Nullable String url, DataFolder folder) {
        if (url != null) {
            DatabaseAddress address = DatabaseAddress.parse(url);
            return new Database(() -> address, null);
        }
        EmbeddedPostgres embedded = new EmbeddedPostgres(folder);
        return new Database(embedded::start, embedded);
    }

    /** An outside database, before this node has started on it. */
    public static final class Outside {
        private final DatabaseAddress address;

        public Outside(String url) {
            this.address = DatabaseAddress.parse(url);
        }

        /** Its hosts and name, without a password. */
        public String name() {
            return address.toString();
        }

        /** Whether nothing answers there. A database that refuses the password is not away. */
        public boolean isAway() {
            try {
                address.reached();
                return false;
            } catch (StartFailure e) {
                // The driver gives no state where its time for a login runs out.
                return Outage.caused(e) || (e.getCause() instanceof SQLException sql && sql.getSQLState() == null);
            }
        }
    }

    /** Also brings the schema up to date before the database counts as ready. */
    public Database migrating() {
        ready = ready.thenApplyAsync(Database::migrate, task -> new Thread(task, "database-migrate").start());
        return this;
    }

    /** Waits for the database. If it cannot be had, the cause of what is thrown is a {@link StartFailure}. */
    public DatabasePool openPool() {
        DatabaseAddress address = ready.join();
        DatabasePool pool = new DatabasePool(address);
        watch = new DatabaseWatch(address, pool, embedded == null ? () -> {} : embedded::revive);
        return pool;
    }

    static DatabaseAddress migrate(DatabaseAddress address) {
        var source = new DriverManagerDataSource(address.jdbcUrl(), address.properties());
        if (isCurrent(source)) return address;
        try {
            Flyway.configure()
                    .dataSource(source)
                    // By default Flyway lets an older release run on a newer one's tables.
                    .ignoreMigrationPatterns(new String[0])
                    .load()
                    .migrate();
            return address;
        } catch (FlywayValidateException e) {
            throw new StartFailure(
                    "The database's tables are not this release's. If a newer Toolgate has run on it, start that one, or restore a backup.",
                    e);
        } catch (FlywayException e) {
            throw new StartFailure(
                    "Cannot set up the tables: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                    e);
        }
    }

    /** Whether just this release's migrations have run. Flyway takes most of a second to say so. */
    private static boolean isCurrent(DataSource source) {
        try (Connection connection = source.getConnection();
                Statement sql = connection.createStatement();
                ResultSet rows = sql.executeQuery("select script from flyway_schema_history where success")) {
            Set<String> ran = new HashSet<>();
            while (rows.next()) ran.add(rows.getString(1));
            return ran.equals(
                    Stream.of(new PathMatchingResourcePatternResolver().getResources("classpath:db/migration/*.sql"))
                            .map(Resource::getFilename)
                            .collect(toSet()));
        } catch (SQLException | IOException e) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        if (watch != null) watch.close();
        if (embedded == null) return;
        ready.handle((address, failure) -> true).join();
        embedded.stop();
    }
}
