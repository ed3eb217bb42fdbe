package dev.toolgate.app.database;

import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/** The PostgreSQL of this node, embedded or outside. It gets ready while Spring starts. */
public final class Database implements AutoCloseable {
    private final CompletableFuture<DatabaseAddress> ready;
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

    /** Waits for the database. If it cannot be had, the cause of what is thrown is a {@link StartFailure}. */
    public DatabasePool openPool() {
        DatabaseAddress address = ready.join();
        DatabasePool pool = new DatabasePool(address);
        watch = new DatabaseWatch(address, pool, embedded == null ? () -> {} : embedded::revive);
        return pool;
    }

    /** A start failure if the schema could not be migrated; otherwise the failure itself. */
    public static RuntimeException explain(RuntimeException failure) {
        if (!(failure.getCause() instanceof RuntimeException cause)) return failure;
        if (cause instanceof FlywayException) {
            return new StartFailure(
                    "Cannot set up the tables: "
                            + NestedExceptionUtils.getMostSpecificCause(cause).getMessage(),
                    failure);
        }
        return explain(cause) instanceof StartFailure known ? known : failure;
    }

    @Override
    public void close() throws IOException {
        if (watch != null) watch.close();
        if (embedded == null) return;
        ready.handle((address, failure) -> true).join();
        embedded.stop();
    }
}
