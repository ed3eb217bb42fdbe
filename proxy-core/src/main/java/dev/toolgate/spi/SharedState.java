package dev.toolgate.spi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Small values that outlive a request and a restart, and reach every node: what is known of a stored response, say. They
 * are read and written in memory. Only an entry that this node has not seen is asked of the store, which may take a
 * moment and never fails the request. Of two values for one field, the later stays.
 */
public final class SharedState {
    /** How long a value that another node has just set may take to be stored. */
    private static final long WRITE_MILLIS = 150;

    public record Key(String tenant, String name) {}

    /** Its stamp is in microseconds since 1970. */
    public record Value(Key key, String field, JsonNode json, long stamp) {}

    /** No method may block. */
    public interface Store {
        void save(Value value);

        /** Completes or fails within a fraction of a second. */
        CompletableFuture<List<Value>> load(Key key);
    }

    /** The fields of one key. */
    public final class Entry {
        private final Key key;
        private final Map<String, Value> fields = new TreeMap<>();
        private volatile boolean whole;
        private int weight;

        private Entry(Key key) {
            this.key = key;
        }

        /** A missing node if it was never set. */
        public synchronized JsonNode get(String field) {
            Value value = fields.get(field);
            return value == null ? MissingNode.getInstance() : value.json();
        }

        /** The fields whose names start so, in the order in which they were set. */
        public synchronized List<Value> all(String prefix) {
            return fields.values().stream()
                    .filter(value -> value.field().startsWith(prefix))
                    .sorted(Comparator.comparingLong(Value::stamp))
                    .toList();
        }

        public void put(String field, JsonNode json) {
            Value value = new Value(key, field, json, nextStamp());
            take(value);
            store.save(value);
        }

        /** False while the store, which may know more, has not been heard. */
        public boolean isWhole() {
            return whole;
        }

        private synchronized long nextStamp() {
            long stamp = 1000 * System.currentTimeMillis();
            for (Value value : fields.values()) stamp = Math.max(stamp, value.stamp() + 1);
            return stamp;
        }

        private void take(Value value) {
            synchronized (this) {
                Value old = fields.get(value.field());
                if (old != null && old.stamp() >= value.stamp()) return;
                fields.put(value.field(), value);
                weight += weightOf(value) - (old == null ? 0 : weightOf(old));
            }
            entries.asMap().replace(key, this, this); // weighs it again
        }

        private synchronized int weight() {
            return 256 + 2 * key.name().length() + weight;
        }
    }

    private final Store store;
    private final Cache<Key, Entry> entries = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(24 << 20)
            .weigher((Key key, Entry entry) -> entry.weight())
            .build();

    public SharedState(Store store) {
        this.store = store;
    }

    /** What this node knows. */
    public Entry local(Key key) {
        return entries.get(key, Entry::new);
    }

    /** For a key that no node can have used yet. */
    public Entry fresh(Key key) {
        Entry entry = local(key);
        entry.whole = true;
        return entry;
    }

    /** Completes at once if this node has the entry, and otherwise on any thread. */
    public CompletableFuture<Entry> find(Key key) {
        Entry entry = local(key);
        return entry.whole ? CompletableFuture.completedFuture(entry) : load(entry);
    }

    /** Like {@link #find}, for fields that another node may have set a moment ago: it looks twice unless they have come. */
    public CompletableFuture<Entry> expect(Key key, Predicate<Entry> hasThem) {
        return find(key)
                .thenCompose(entry -> entry.whole && !hasThem.test(entry)
                        ? CompletableFuture.supplyAsync(
                                        () -> entry,
                                        CompletableFuture.delayedExecutor(
                                                WRITE_MILLIS, TimeUnit.MILLISECONDS, Runnable::run))
                                .thenCompose(this::load)
                        : CompletableFuture.completedFuture(entry));
    }

    /** Takes a value that another node has stored, if this one has its entry. */
    public void merge(Value value) {
        Entry entry = entries.getIfPresent(value.key());
        if (entry != null) entry.take(value);
    }

    private CompletableFuture<Entry> load(Entry entry) {
        return store.load(entry.key).handle((values, failed) -> {
            if (failed != null) return entry;
            values.forEach(entry::take);
            entry.whole = true;
            return entry;
        });
    }

    private static int weightOf(Value value) {
        return 128
                + 2 * value.field().length()
                + (value.json().isContainerNode() ? 6 * value.json().toString().length() : 64);
    }
}
