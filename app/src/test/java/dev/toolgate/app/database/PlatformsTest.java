package dev.toolgate.app.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** All that is on this class path at run time goes into the one jar. */
class PlatformsTest {
    @Test
    void treeSitterIsThereForLinuxAndMacOsOnBothProcessors() {
        for (String library : List.of("tree-sitter", "tree-sitter-bash", "tree-sitter-javascript")) {
            for (String processor : List.of("x86_64", "aarch64"))
                assertCarried(
                        "lib/" + processor + "-linux-gnu-" + library + ".so",
                        "lib/" + processor + "-macos-" + library + ".dylib");
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "release", matches = ".*")
    void soIsPostgresInAReleaseBuild() {
        assertCarried(
                "postgres-linux-x86_64.txz",
                "postgres-linux-arm_64.txz",
                "postgres-darwin-x86_64.txz",
                "postgres-darwin-arm_64.txz");
    }

    private static void assertCarried(String... files) {
        assertThat(files).allMatch(file -> PlatformsTest.class.getResource("/" + file) != null);
    }
}
