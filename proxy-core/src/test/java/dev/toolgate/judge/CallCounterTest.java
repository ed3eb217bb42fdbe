package dev.toolgate.judge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Tool;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallCounterTest {
    private static final long START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
    private static final Tool BASH = Tool.function("bash");

    private final CallCounter counter = new CallCounter();

    private static Context agent(String name) {
        return new Context("r", 1, "default", name, true, "c", Surface.LLM, "openai", "m", "m", "", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT10S", "PT2M", "PT30M", "PT24H", "P7D"})
    void aCallCountsForItsWholeWindowAndNotMuchLonger(Duration window) {
        counter.count(agent("a"), BASH, START);

        assertThat(counter.within(agent("a"), BASH, window, START + window.toMillis()))
                .isEqualTo(1);
        assertThat(counter.within(agent("a"), BASH, window, START + window.toMillis() * 11 / 10))
                .isZero();
    }

    @Test
    void aTotalOfAllNodesKeepsTheCallsThatWereCountedSinceTheDrain() {
        counter.count(agent("a"), BASH, START);
        var drained = counter.drain(START);
        assertThat(counter.drain(START)).isEmpty();
        counter.count(agent("a"), BASH, START);
        for (int twice = 0; twice < 2; twice++)
            drained.forEach(tally -> counter.merge(tally.name(), tally.slot(), tally.amount() + 10, START));
        for (Duration window : List.of(Duration.ofSeconds(1), Duration.ofHours(1), Duration.ofDays(1)))
            assertThat(counter.within(agent("a"), BASH, window, START)).isEqualTo(12);
        assertThat(counter.drain(START)).hasSize(3).allMatch(tally -> tally.amount() == 1);
    }

    @Test
    void agentsAndToolsAreCountedApartAndOldCountsAreForgotten() {
        counter.count(agent("a"), BASH, START);
        long later = START + 121_000;
        counter.count(agent("a"), Tool.function("Bash"), later);
        counter.count(agent("b"), BASH, later);
        counter.count(agent("a"), Tool.function("read"), later);

        assertThat(counter.within(agent("a"), BASH, Duration.ofMinutes(1), later))
                .isEqualTo(1);
        assertThat(counter.within(agent("a"), BASH, Duration.ofHours(1), later)).isEqualTo(2);
    }
}
