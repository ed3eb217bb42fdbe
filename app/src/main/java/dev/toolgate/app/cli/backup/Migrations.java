package dev.toolgate.app.cli.backup;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.Set;
import org.flywaydb.core.Flyway;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Builds the schema as it was at a backup's version. */
final class Migrations {
    private static final Set<String> HELD_BACK = Set.of("setAutoCommit", "commit", "close");

    private Migrations() {}

    static int latest() throws IOException {
        int latest = 0;
        for (Resource script : new PathMatchingResourcePatternResolver().getResources("classpath*:db/migration/V*.sql"))
            latest = Math.max(
                    latest,
                    Integer.parseInt(String.valueOf(script.getFilename()).replaceFirst("V(\\d+)__.*", "$1")));
        return latest;
    }

    /** Runs in the caller's transaction, so that a restore that fails or is killed leaves no table behind. */
    static void runUpTo(int version, Connection connection) {
        Flyway.configure()
                .dataSource(new SingleConnectionDataSource(neverCommitting(connection), false))
                .target(String.valueOf(version))
                .load()
                .migrate();
    }

    /** Flyway has no setting to join a transaction. */
    private static Connection neverCommitting(Connection connection) {
        return (Connection) Proxy.newProxyInstance(
                Migrations.class.getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    try {
                        return HELD_BACK.contains(method.getName()) ? null : method.invoke(connection, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getTargetException();
                    }
                });
    }
}
