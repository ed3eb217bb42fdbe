package dev.toolgate.app.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.launch.DataFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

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
    void aPidFileThatNamesAnotherProcessIsStale(@TempDir Path path) throws Exception {
        Process bystander = new ProcessBuilder("cat").start();
        try (DataFolder folder = DataFolder.lock(path)) {
            EmbeddedPostgres postgres = new EmbeddedPostgres(folder);
            postgres.start();
            postgres.stop();
            Files.writeString(path.resolve("database/postmaster.pid"), bystander.pid() + "\n");

            try {
                postgres.start().reached();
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
