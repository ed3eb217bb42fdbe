package dev.toolgate.guard.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RootsTest {
    private static String where(String roots, String path) {
        Roots folders = new Roots(List.of(roots.split(",", -1)));
        Fit outside = Patches.pathsIn(path).stream()
                .map(each -> folders.excludes(each, WorkingFolder.NONE))
                .reduce(Fit.NO, Fit::or);
        return outside == Fit.NO ? "in" : outside == Fit.YES ? "out" : "unknown";
    }

    @ParameterizedTest(name = "{1} is {2} of {0}")
    @CsvSource(delimiter = '|', textBlock = """
            /work/app        | /work/app                     | in
            /work/app/       | src/../a..b                   | in
            /work/app        | ../app/x                      | in
            /work/app        | //work//app/./x               | in
            /work/app        | /../work/app/x                | in
            /work/app        | routes/$id.tsx                | in
            /work/app        | file:///work/app/a%20b+c      | in
            /work/app        | src\\main.c                   | in
            /work/app,/tmp   | /tmp/x                        | in
            /work/app        | ..                            | out
            /work/app        | /work/app2/x                  | out
            /work/app        | /Work/App/x                   | out
            /work/app        | src/../../x                   | out
            /work/app        | ..\\x                         | out
            /work/app        | a\\b/../../x                  | out
            /work/app        | ~                             | out
            /work/app        | ~root/x                       | out
            /work/app        | $HOME/x                       | out
            /work/app        | C:\\work\\app\\x              | out
            /work/app        | \\\\host\\work\\app           | out
            /work/app        | FILE:///work/app/%2e%2e/x     | out
            /work/app        | file://host/work/app/x        | out
            /work/app        | $DIR/x                        | unknown
            /work/app        | %APPDATA%\\x                  | unknown
            /work/app        | file:///work/app/%zz          | unknown
            ~/app            | ${HOME}/app/x                 | in
            ~/app            | ~/../app/x                    | out
            ~                | ../x                          | out
            .                | a/../b                        | in
            .                | a/../../b                     | out
            .                | /a                            | out
            C:\\Work\\App    | c:/work/app/X                 | in
            C:\\Work\\App    | \\\\?\\C:\\Work\\App\\x       | in
            C:\\Work\\App    | file:///C:/Work/App/x         | in
            C:\\Work\\App    | src\\x                        | in
            C:\\Work\\App    | .. \\x                        | out
            C:\\Work\\App    | \\Windows                     | out
            C:\\Work\\App    | C:Work\\App\\x                | out
            C:\\Work\\App    | D:\\Work\\App\\x              | out
            \\\\host\\share  | //HOST/share/x                | in
            """)
    void placesAPathByItsText(String roots, String path, String expected) {
        assertThat(where(roots, path)).isEqualTo(expected);
    }

    @Test
    void readsThePathsOfAPatchAndNotItsContent() {
        String patch =
                "*** Begin Patch\r\n*** Update File: src/a\r\n%s@@\n+/etc/x ../../..\n+*** Add File: /y\n*** End Patch";

        assertThat(where("/work/app", patch.replace("%s", ""))).isEqualTo("in");
        assertThat(where("/work/app", patch.replace("%s", "*** Move to: ../b\n")))
                .isEqualTo("out");
        assertThat(where("/work/app", "--- /dev/null\n+++ b/../x\n@@")).isEqualTo("out");
        assertThat(where("/work/app", "/etc/x\n*** Add File: a")).isEqualTo("out");
    }

    @Test
    void aRootMustBeAWholePath() {
        assertThatThrownBy(() -> new Roots(List.of("src"))).hasMessageStartingWith("'src' is not a root");
    }
}
