package dev.toolgate.transport;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BodyBudgetTest {
    @Test
    void theLargestBodyFitsAloneAndLeavesRoomForSmallOnes() {
        BodyBudget budget = new BodyBudget(256 << 20);
        assertThat(budget.largest()).isBetween(16L << 20, 18L << 20);
        assertThat(budget.share().cover(budget.largest() + 1)).isFalse();

        BodyBudget.Share large = budget.share();
        assertThat(large.cover(budget.largest())).isTrue();
        assertThat(budget.share().cover(2 << 20)).isFalse();
        assertThat(budget.share().cover(500 << 10)).isTrue();

        large.release();
        large.release();
        assertThat(budget.share().cover(budget.largest())).isFalse();
        assertThat(budget.share().cover(16 << 20)).isTrue();
    }

    @Test
    void theDocumentedHeapTakesTheDefaultLimit() {
        assertThat(new BodyBudget(750 << 20).largest()).isGreaterThanOrEqualTo(64 << 20);
    }
}
