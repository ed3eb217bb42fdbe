package dev.toolgate.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StartAndStopTest {
    @TempDir
    Path folder;

    @Test
    void aDataFolderOutlivesAKillAndIsLeftCleanByCtrlC() throws Exception {
        Path pidFile = folder.resolve("data folder/database/postmaster.pid");
        try (ToolgateProcess first = new ToolgateProcess(folder)) {
            assertThat(first.ready()).startsWith("Toolgate is ready").containsPattern("admin, password \\w{20} ");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("data folder"))))
                    .isEqualTo("rwx------");
            try (ToolgateProcess second = new ToolgateProcess(folder)) {
                assertThat(second.failure()).contains("data folder", "already running");
            }
            String killed = Files.readAllLines(pidFile).get(0);
            ProcessHandle.of(Long.parseLong(killed)).orElseThrow().destroyForcibly();
            await().atMost(Duration.ofMinutes(1)).until(() -> first.output().contains("The database is back."));
            assertThat(Files.readAllLines(pidFile).get(0)).isNotEqualTo(killed);
            assertThat(first.output()).contains("Starting it again.").doesNotContain("\tat ");
            first.kill();
        }
        String orphan = Files.readAllLines(pidFile).get(0);

        try (ToolgateProcess again = new ToolgateProcess(folder)) {
            String greeting = again.ready();
            assertThat(greeting).contains("with your password");
            assertThat(Files.readAllLines(pidFile).get(0)).isNotEqualTo(orphan);

            again.pressCtrlC();

            assertThat(again.output()).isEqualTo(greeting);
            assertThat(pidFile).doesNotExist();
            assertThat(folder.resolve("data folder/postgres.log")).content().contains("database system is shut down");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--port", "--admin-port"})
    void aPortInUseIsNamedWithItsFlag(String flag) throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ToolgateProcess process = new ToolgateProcess(folder, flag + "=" + taken.getLocalPort())) {
            assertThat(process.failure()).contains("Port " + taken.getLocalPort(), "in use", "with " + flag + ".");
        }
    }

    @Test
    void anUnreachableDatabaseIsNamedWithoutItsPassword() throws Exception {
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            String address = "127.0.0.1:" + notListening.getLocalPort() + "/gate";
            try (ToolgateProcess process =
                    new ToolgateProcess(folder, "--database-url=postgres://me:hunter2@" + address)) {
                assertThat(process.failure())
                        .contains("Cannot connect to the database at " + address)
                        .doesNotContain("hunter2");
            }
        }
    }

    @Test
    void anUnknownFlagIsNamedWithoutItsValue() throws Exception {
        try (ToolgateProcess process = new ToolgateProcess(folder, "--database=postgres://me:hunter2@db")) {
            assertThat(process.failure()).contains("Unknown flag --database.").doesNotContain("hunter2");
        }
    }
}
