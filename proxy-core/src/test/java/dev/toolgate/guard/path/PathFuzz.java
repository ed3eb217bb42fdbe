package dev.toolgate.guard.path;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import java.util.List;
import java.util.stream.Stream;

/** Any text can be placed, and whatever comes first, a path that then climbs to the top is not inside. */
public final class PathFuzz implements FuzzTarget {
    private static final List<Roots> ROOTS = Stream.of("/srv/app", "~/app", "C:\\app", "\\\\host\\share", ".")
            .map(root -> new Roots(List.of(root)))
            .toList();

    private static final PathPatterns PATTERNS =
            new PathPatterns(List.of("db/**/*.sql", "*.{pem,key}", "![a-c]*", "~/notes/", "/etc/*"));
    private static final SparedFolders SPARED = new SparedFolders(List.of("/tmp", "node_modules"));

    @Override
    public List<byte[]> seeds() {
        return Fuzzer.utf8(
                "src/../a.txt",
                "/srv/app/./b",
                "~/app/c",
                "$HOME/app",
                "%USERPROFILE%\\app",
                "C:\\app\\..\\d",
                "\\\\?\\UNC\\host\\share",
                "file://localhost/srv/app/%2e%2e/e",
                "*** Begin Patch\n*** Update File: a\n*** Move to: ../b\n*** End Patch",
                "--- a/x\n+++ b/../y\n");
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, UTF_8);
        String climbing = "x" + text.replace('\n', ' ') + "/..".repeat(text.length() + 4) + "/etc/passwd";
        for (Roots roots : ROOTS) {
            Patches.pathsIn(text).forEach(path -> roots.excludes(path, WorkingFolder.of(text)));
            assertThat(roots.excludes(climbing, WorkingFolder.NONE))
                    .as(climbing)
                    .isNotEqualTo(Fit.NO);
        }
        for (WorkingFolder folder : List.of(WorkingFolder.NONE, WorkingFolder.of("/home/kim/app"))) {
            PATTERNS.fit(new PathUse(text, PathUse.Use.REMOVE), folder);
            SecretFiles.holds(text, folder);
            assertThat(SPARED.spares(climbing, folder)).as(climbing).isFalse();
        }
    }
}
