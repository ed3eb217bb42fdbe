package dev.toolgate.app.database;

import com.sun.security.auth.module.UnixSystem;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** One connection for a subcommand, with no pool. An embedded server that was started for it stops with it. */
public final class SingleConnection implements AutoCloseable {
    private final Connection connection;
    private final Runnable afterwards;

    private SingleConnection(DatabaseAddress address, Runnable afterwards) {
        this.connection = address.connect();
        this.afterwards = afterwards;
    }

    public static SingleConnection toOutside(String url) {
        return new SingleConnection(DatabaseAddress.parse(url), () -> {});
    }

    /** To the folder's server if that is running. Otherwise holds the folder and runs it. Makes no database. */
    public static SingleConnection toExisting(Path folder) throws IOException {
        if (Files.isDirectory(folder) && !Files.isReadable(folder))
            throw new StartFailure("Cannot read " + folder + ": permission denied. Run this as its owner.");
        if (!Files.isDirectory(folder.resolve(EmbeddedPostgres.CLUSTER)))
            throw new StartFailure("There is no embedded database in " + folder
                    + ". Give the --data-dir or --database-url that Toolgate runs with.");
        Optional<DatabaseAddress> running = EmbeddedPostgres.runningIn(folder.toRealPath());
        if (running.isPresent()) return new SingleConnection(running.get(), () -> {});
        if ((int) Files.getAttribute(folder, "unix:uid") != new UnixSystem().getUid())
            throw new StartFailure("Only the owner of " + folder + " can start its database. Run this as "
                    + Files.getOwner(folder).getName() + ".");
        DataFolder held = DataFolder.lock(folder);
        return started(held, held);
    }

    /** Runs the server of a folder that the caller holds, and makes its database if it has none. */
    public static SingleConnection toEmbedded(DataFolder folder) {
        return started(folder, () -> {});
    }

    private static SingleConnection started(DataFolder folder, AutoCloseable last) {
        EmbeddedPostgres server = new EmbeddedPostgres(folder);
        Runnable stop = () -> {
            try (last) {
                server.stop();
            } catch (Exception e) {
                throw new StartFailure("The embedded database did not stop: " + e.getMessage(), e);
            }
        };
        // Ctrl-C does not reach the server.
        Thread onInterrupt = new Thread(stop, "database-stop");
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        Runnable finish = () -> {
            try {
                Runtime.getRuntime().removeShutdownHook(onInterrupt);
            } catch (IllegalStateException alreadyRunning) {
                return;
            }
            stop.run();
        };
        try {
            return new SingleConnection(server.start(), finish);
        } catch (RuntimeException e) {
            finish.run();
            throw e;
        }
    }

    public Connection get() {
        return connection;
    }

    @Override
    public void close() throws SQLException {
        try {
            connection.close();
        } finally {
            afterwards.run();
        }
    }
}
