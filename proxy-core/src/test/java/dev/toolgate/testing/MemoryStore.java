package dev.toolgate.testing;

import dev.toolgate.spi.SharedState;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands for the database behind the shared state. */
public final class MemoryStore implements SharedState.Store {
    private final List<SharedState.Value> values = new CopyOnWriteArrayList<>();

    @Override
    public void save(SharedState.Value value) {
        values.add(value);
    }

    @Override
    public CompletableFuture<List<SharedState.Value>> load(SharedState.Key key) {
        return CompletableFuture.supplyAsync(
                () -> values.stream().filter(value -> value.key().equals(key)).toList());
    }
}
