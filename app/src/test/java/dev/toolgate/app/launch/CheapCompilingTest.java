package dev.toolgate.app.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class CheapCompilingTest {
    @Test
    void theDirectivesHoldDuringTheWorkAndNoLonger() {
        String before = directives();
        assertThatThrownBy(() -> CheapCompiling.during(() -> {
                    assertThat(directives()).contains("Exclude:true");
                    throw new IllegalStateException("the start failed");
                }))
                .hasMessage("the start failed");
        assertThat(directives()).isEqualTo(before).doesNotContain("Exclude:true");
    }

    private static String directives() {
        return CheapCompiling.command("compilerDirectivesPrint");
    }
}
