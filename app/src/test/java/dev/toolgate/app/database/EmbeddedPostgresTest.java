package dev.toolgate.app.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.StartFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class EmbeddedPostgresTest {
    @Test
    void itIsDurableAndTakesNothingButThePasswordOverLoopback() {
        JdbcClient jdbc = RunningToolgate.get().bean(JdbcClient.class);

        assertThat(Stream.of(
                                "fsync",
                                "synchronous_commit",
                                "full_page_writes",
                                "listen_addresses",
                                "unix_socket_directories")
                        .map(name -> jdbc.sql("select current_setting(?)")
                                .param(name)
                                .query(String.class)
                                .single()))
                .containsExactly("on", "on", "on", "127.0.0.1", "");
        assertThat(jdbc.sql("select auth_method from pg_hba_file_rules")
                        .query(String.class)
                        .set())
                .containsExactly("scram-sha-256");
    }

    @Test
    void theTablesOfANewerReleaseAreRefused() {
        DatabasePool pool = RunningToolgate.get().bean(DatabasePool.class);
        JdbcClient jdbc = JdbcClient.create(pool);
        jdbc.sql("""
        insert into flyway_schema_history (installed_rank, version, description, type, script, installed_by, execution_time, success)
        values (9999, '9999', 'later', 'SQL', 'V9999__later.sql', 'toolgate', 0, true)""").update();
        try {
            assertThatThrownBy(() ->
                            Database.migrate(new DatabaseAddress(pool.getJdbcUrl(), pool.getDataSourceProperties())))
                    .isInstanceOf(StartFailure.class)
                    .hasMessageContaining("newer Toolgate");
        } finally {
            jdbc.sql("delete from flyway_schema_history where installed_rank = 9999")
                    .update();
        }
    }

    @Test
    void aConnectionThatIsKeptPastItsDeadlineIsBrokenOff() {
        DatabasePool pool = RunningToolgate.get().bean(DatabasePool.class);
        assertThatThrownBy(() -> JdbcClient.create(pool.withDeadline(Duration.ZERO))
                        .sql("select pg_sleep(20)")
                        .query()
                        .listOfRows())
                .matches(Outage::caused);
        assertThat(JdbcClient.create(pool).sql("select 1").query(Integer.class).single())
                .isOne();
    }

    @Test
    void aKilledServerIsRecoveredAndAPidFileThatNamesAnotherProcessIsStale(@TempDir Path path) throws Exception {
        Process bystander = new ProcessBuilder("cat").start();
        try (DataFolder folder = DataFolder.lock(path)) {
            EmbeddedPostgres postgres = new EmbeddedPostgres(folder);
            DatabaseAddress address = postgres.start();
            JdbcClient jdbc = JdbcClient.create(new DriverManagerDataSource(address.jdbcUrl(), address.properties()));
            jdbc.sql("create table kept as select 7").update();
            // A busy process outlives its server, and holds the next start up.
            CompletableFuture<?> busy = CompletableFuture.runAsync(() -> jdbc.sql(
                            "do $$ begin while clock_timestamp() < now() + interval '1.5s' loop end loop; end $$")
                    .update());
            await().until(() -> busy.isDone()
                    || jdbc.sql("select exists (select from pg_stat_activity where query like 'do %')")
                            .query(Boolean.class)
                            .single());
            ProcessHandle.of(Long.parseLong(Files.readAllLines(path.resolve("database/postmaster.pid"))
                            .get(0)))
                    .orElseThrow()
                    .destroyForcibly();
            Files.writeString(path.resolve("database/postmaster.pid"), bystander.pid() + "\n");

            try {
                DatabaseAddress again = postgres.start();
                assertThat(JdbcClient.create(new DriverManagerDataSource(again.jdbcUrl(), again.properties()))
                                .sql("table kept")
                                .query(Integer.class)
                                .single())
                        .isEqualTo(7);
            } finally {
                postgres.stop();
            }

            assertThat(bystander.isAlive()).isTrue();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path.resolve("database-password"))))
                    .isEqualTo("rw-------");
        } finally {
            bystander.destroy();
        }
    }
}
