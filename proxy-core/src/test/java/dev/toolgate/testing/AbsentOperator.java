package dev.toolgate.testing;

import dev.toolgate.spi.ApprovalStore;
import java.util.concurrent.CompletableFuture;

/** Decides nothing, so every held call times out at once. */
public final class AbsentOperator implements ApprovalStore {
    @Override
    public CompletableFuture<Ending> hold(Hold hold) {
        return CompletableFuture.completedFuture(Ending.undecided(End.TIMED_OUT));
    }

    @Override
    public void withdraw(Hold hold) {}
}
