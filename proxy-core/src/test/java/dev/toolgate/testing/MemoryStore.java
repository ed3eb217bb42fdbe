package dev.toolgate.testing;

import dev.toolgate.spi.SharedState;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands for the database behind the shared state. */
public final class MemoryStore implements SharedState.Store {
    private final List<SharedState.Value> values = new CopyOnWriteArrayList<>();

    /** While it is, nothing can be looked up. */
    public volatile boolean away;

    @Override
    public void save(SharedState.Value value) {
        values.add(value);
    }

    @Override
    public CompletableFuture<List<SharedState.Value>> load(SharedState.Key key) {
        if (away) return CompletableFuture.failedFuture(new IllegalStateException("away"));
        return CompletableFuture.supplyAsync(
                () -> values.stream().filter(value -> value.key().equals(key)).toList());
    }
}
