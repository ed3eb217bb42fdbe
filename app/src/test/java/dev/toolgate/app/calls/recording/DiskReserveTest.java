package dev.toolgate.app.calls.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskReserveTest {
    @Test
    void itsRoomIsGivenUpOnceAndTakenAgainWhenTheDiskHasSome(@TempDir Path folder) {
        Path file = folder.resolve("reserve");
        DiskReserve reserve = new DiskReserve(file, 4096);
        assertThat(file).hasSize(4096);

        assertThat(reserve.spend()).isTrue();
        assertThat(file).doesNotExist();
        assertThat(reserve.spend()).isFalse();
        assertThat(reserve.isSpent()).isTrue();

        reserve.renewIfRoom();
        assertThat(file).hasSize(4096);
        assertThat(reserve.isSpent()).isFalse();
    }
}
