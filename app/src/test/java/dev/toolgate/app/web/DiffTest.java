package dev.toolgate.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DiffTest {
    @Test
    void unchangedLinesFarFromAChangeAreFolded() {
        assertThat(Diff.between("1\n2\n3\n4\n5\n6", "1\n2\n3\n4\nfive\n6").lines())
                .extracting(line -> line.kind() + " " + line.text())
                .containsExactly("FOLDED 2 unchanged lines", "SAME 3", "SAME 4", "REMOVED 5", "ADDED five", "SAME 6");
    }

    @Test
    void equalTextsHaveNoLinesAndALastLineBreakCounts() {
        assertThat(Diff.between("a", "a").lines()).isEmpty();
        assertThat(Diff.between("a", "a\n").lines()).contains(new Diff.Line(Diff.Kind.ADDED, ""));
    }
}
